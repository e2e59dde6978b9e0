; Prints at the cursor: cases, verdicts, numbers and strings.

; Prints the current case and, if it differs, a line on its first wrong byte.
print_entry:
    jsr print_case
    ldx record
    lda RESULTS+STATUS,x
    cmp.b #DIFFERENT
    bne @done
    lda.b #GREY
    sta colour
    ldy.w #check_text
    jsr print
    ldx record
    lda RESULTS+CHECK,x
    jsr print_decimal
    ldy.w #offset_text
    jsr print
    ldx record
    lda RESULTS+OFFSET+1,x
    jsr print_hex
    ldx record
    lda RESULTS+OFFSET,x
    jsr print_hex
    ldy.w #got_text
    jsr print
    ldx record
    lda RESULTS+GOT,x
    jsr print_hex
    ldy.w #expected_text
    jsr print
    ldx record
    lda RESULTS+EXPECTED,x
    jsr print_hex
    jsr new_line
@done:
    rts

; Prints the current case's name and verdict.
print_case:
    lda.b #WHITE
    sta colour
    ldx record
    ldy.w #NAME_SIZE
@letter:
    lda RESULTS+NAME,x
    jsr put
    inx
    dey
    bne @letter
    jsr pick_verdict
    jsr print_word
    ; falls through

new_line:
    rep.b #$21
    lda line
    adc.w #ROW
    tax
    sep.b #$20
    jmp move_to

; Points Y at the current case's entry of `verdicts`, and takes its colour.
pick_verdict:
    ldx record
    lda RESULTS+KIND,x
    sta kind
    lda RESULTS+STATUS,x
    ; falls through

; The same, for status A in a case of `kind`. An entry is 8 bytes, and a status has 3.
look_up_verdict:
    sta limit
    asl
    clc
    adc limit
    adc kind
    rep.b #$20
    and.w #$00FF
    asl
    asl
    asl
    adc.w #verdicts
    tay
    sep.b #$20
    lda 0,y
    sta colour
    rts

print_word:
    iny
    iny
    ; falls through

; Prints the string at Y.
print:
    lda 0,y
    beq @done
    jsr put
    iny
    bra print
@done:
    rts

; Prints A in three columns.
print_decimal:
    ldy.w #3
@divide:
    ldx.w #0
@subtract:
    cmp.b #10
    bcc @digit
    sbc.b #10
    inx
    bra @subtract
@digit:
    ora.b #'0'
@push:
    pha
    dey
    beq @print
    txa
    bne @divide
    lda.b #' '
    bra @push
@print:
    pla
    jsr put
    pla
    jsr put
    pla
    bra put

print_hex:
    pha
    lsr
    lsr
    lsr
    lsr
    jsr @digit
    pla
@digit:
    and.b #$0F
    ora.b #'0'
    cmp.b #'9'+1
    bcc put
    adc.b #6                ; with the carry, from just after '9' to 'A'
    ; falls through

; Prints the character A. Keeps X and Y.
put:
    phx
    ldx cursor
    sta MAP,x
    lda colour
    sta MAP+1,x
    inx
    inx
    stx cursor
    plx
    rts

title:          .byte "CARTCHIP S-DD1 TEST"
footer:         .byte "A: NEXT PAGE"
risky_text:     .byte "START: RUN THE RISKY CASES"
required_text:  .byte "REQUIRED "
observed_text:  .byte "OBSERVED "
probe_text:     .byte "PROBES   "
check_text:     .byte " #"
offset_text:    .byte " BYTE "
got_text:       .byte ": "
expected_text:  .byte " NOT "

; For each status in turn: a required case, an observed one, a probe.
verdicts:
    .byte GREY, '.', " ----"
    .byte GREY, '.', " ----"
    .byte GREY, '.', " ----"
    .byte WHITE, '.', " RUNS"
    .byte WHITE, '.', " RUNS"
    .byte WHITE, '.', " RUNS"
    .byte GREEN, '*', " PASS"
    .byte CYAN, '=', " SAME"
    .byte CYAN, '=', " SAME"
    .byte RED, 'X', " FAIL"
    .byte YELLOW, '/', " DIFF"
    .byte YELLOW, '/', " DIFF"
    .byte RED, '!', " BRK!"
    .byte YELLOW, '!', " BRK!"
    .byte YELLOW, '!', " BRK!"
    .byte RED, '#', " JAM!"
    .byte YELLOW, '#', " JAM!"
    .byte YELLOW, '#', " JAM!"
    .byte RED, '?', " HUNG"
    .byte YELLOW, '?', " HUNG"
    .byte YELLOW, '?', " HUNG"
    .byte GREY, '-', " VOID"
    .byte GREY, '-', " VOID"
    .byte GREY, '-', " VOID"
    .byte GREY, '-', " SKIP"
    .byte GREY, '-', " SKIP"
    .byte GREY, '-', " SKIP"
