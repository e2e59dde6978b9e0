; The pages of results: a summary with a mark for each case, then every case by name.

show_results:
    lda.b #1                ; read the pads
    sta NMITIMEN
    jsr draw_summary
    jsr turn_page
    jsr first_record
@page:
    jsr start_page
@entry:
    jsr print_entry
    jsr next_record
    bcs @last
    ldx line
    cpx.w #LAST_ENTRY
    bcc @entry
    jsr turn_page
    bra @page
@last:
    jsr turn_page
    bra show_results

draw_summary:
    jsr start_summary
    lda.b #REQUIRED
    ldy.w #required_text
    jsr print_totals
    lda.b #OBSERVED
    ldy.w #observed_text
    jsr print_totals
    lda.b #PROBE
    ldy.w #probe_text
    jsr print_totals

    jsr first_record
@mark:
    jsr show_mark
    jsr next_record
    bcc @mark

    ldx.w #BELOW_GRID
    jsr move_to
    jsr first_record
@failure:
    jsr pick_verdict
    lda colour
    cmp.b #RED
    bne @next
    jsr print_entry
    ldx line
    cpx.w #LAST_ENTRY
    bcs @full
@next:
    jsr next_record
    bcc @failure
@full:
    rts

first_record:
    ldx.w #HEADER_SIZE
    stx record
    rts

; Shows the page until a button is pressed or, if none ever was, for five seconds.
turn_page:
    ldx.w #FOOTER_AT
    jsr move_to
    lda.b #GREY
    sta colour
    ldy.w #footer
    jsr print
    jsr risky_cases_left
    bne @show
    jsr new_line
    ldy.w #risky_text
    jsr print
@show:
    jsr present
    ldx.w #PAGE_FRAMES
    stx frames
@frame:
    ldy buttons
    jsr wait_for_blank
    jsr wait_for_picture    ; the pads are read during the first lines of the blank
    ldx JOY1
    stx buttons
    beq @idle
    cpy.w #0
    bne @idle
    lda.b #1
    sta manual
    cpx.w #START_BUTTON
    bne @turn
    jsr risky_cases_left
    bne @turn
    jmp run_risky_cases
@idle:
    lda manual
    bne @frame
    ldx frames
    dex
    stx frames
    bne @frame
@turn:
    rts

; Sets the zero flag if the last case has yet to run.
risky_cases_left:
    lda RESULTS+LAST_RECORD+STATUS
    rts

; Prints the text at Y, then how many cases of kind A gave our answer, and how many did not.
print_totals:
    sta kind
    lda.b #WHITE
    sta colour
    jsr print
    stz same
    stz other
    jsr first_record
@case:
    ldx record
    lda RESULTS+KIND,x
    cmp kind
    bne @next
    lda RESULTS+STATUS,x
    cmp.b #SAME
    bcc @next
    bne @other
    inc same
    bra @next
@other:
    cmp.b #SPOILED
    bcc @counts
    lda kind                ; a case that could not run counts only if it is required
    bne @next
@counts:
    inc other
@next:
    jsr next_record
    bcc @case
    lda.b #SAME
    ldx same
    jsr print_count
    lda.b #DIFFERENT
    ldx other
    jsr print_count
    jmp new_line

; Prints the low byte of X, and the word for status A in a case of `kind`.
print_count:
    phx
    jsr look_up_verdict
    plx
    txa
    bne @print
    lda.b #GREY
    sta colour
    txa
@print:
    phy
    jsr print_decimal
    ply
    jmp print_word
