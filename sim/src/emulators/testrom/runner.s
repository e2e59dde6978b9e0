; Starts the console, runs the cases and records their results.
;
; Unless a routine says otherwise, A is 8 bits wide, X and Y are 16, the data bank and the direct
; page are 0, and no register is kept. IRQs are always masked. The layout of the results and
; the names in capitals that are not defined here come from the Rust side.

INIDISP  = $2100
WMADD    = $2181
STAT78   = $213F
NMITIMEN = $4200
WRIO     = $4201
MDMAEN   = $420B
HDMAEN   = $420C
MEMSEL   = $420D
RDNMI    = $4210
HVBJOY   = $4212
DMA_MODE   = $4300
DMA_TARGET = $4301
DMA_SOURCE = $4302
DMA_BANK   = $4304
DMA_COUNT  = $4305

FORCED_BLANK = $8F
STACK_TOP = $1FFF
POISON = $A5A5              ; fills the buffer, so that a transfer that did not happen cannot pass

; Values of HEALTH. It is 0 until the chip has decoded a stream: one that never does is not stuck.
DECODES = 1
STUCK   = 2

; Direct page
record      = $00           ; offset of the current case's record from RESULTS
check_index = $02           ; how many checks the case has made
length      = $04           ; of the current check; 0 is 65,536
limit       = $06
pointer     = $08           ; 24 bits
entry       = $0C           ; offset of the current case in CASE_TABLE
stop        = $20           ; offset of the record before which the run ends
outcome     = $22           ; the status that the current case is about to get
nmi_seen    = $23
scratch     = $24

reset:
    sei
    clc
    xce
    jsr enter_runner
    lda.b #FORCED_BLANK
    sta INIDISP
    stz NMITIMEN
    stz HDMAEN
    stz MEMSEL
    lda.b #$FF
    sta WRIO
    jsr start_screen
    jsr load_results
    ldx.w #0
    stx length
    stx entry
    jsr clear_buffer
    jsr first_record
    ldx.w #FIRST_RISKY
    stx stop

; Runs the cases from the current one up to `stop`, but for those that ran before a reset.
run_cases:
    ldx record
    cpx stop
    beq @finished
    lda RESULTS+STATUS,x
    beq run_case
    jmp next_case
@finished:
    lda.b #1
    sta RESULTS+FINISHED
    jsr save_all
    jmp show_results

run_case:
    cpx.w #FIRST_RISKY
    bcc @safe
    ; This case may be an emulator's last, so a whole picture of the totals so far comes first.
    phx
    jsr draw_summary
    plx
    stx record
    jsr show_progress
    jsr wait_for_blank
    bra @start
@safe:
    jsr show_progress
@start:
    jsr wait_for_picture    ; so that a front end sees the status before the case can do harm
    lda RESULTS+HEALTH
    cmp.b #STUCK
    bne @sound
    lda.b #SPOILED
    bra close_case
@sound:
    jsr rewind_buffer
    ldx.w #0
    stx check_index
    ldx entry
    ldy CASE_TABLE,x
    sty pointer
    lda CASE_TABLE+2,x
    sta pointer+2
    bpl @jump
    jsr speed_up
@jump:
    jml [pointer]

; Each case ends by jumping here.
end_case:
    ldx record
    lda RESULTS+DIFFERING_CHECKS,x
    ora RESULTS+DIFFERING_CHECKS+1,x
    beq @same
    lda.b #DIFFERENT
    bra close_case
@same:
    cpx.w #HEADER_SIZE
    bne @later
    lda.b #DECODES          ; the known stream is the start of the first case's
    sta RESULTS+HEALTH
@later:
    lda.b #SAME
    bra close_case

; Ends the case if the CPU is of revision 1, which crashes when a DMA ends just before HDMA.
; Call with JSL.
spare_revision_1:
    lda RESULTS+CPU_VERSION
    cmp.b #1
    beq @skip
    rtl
@skip:
    jsr enter_runner
    lda.b #SKIPPED
    bra close_case

; BRK and COP come here. The CPU meets them when a fault in the mapper takes its code away.
crash:
    clc
    xce
    jsr enter_runner
    lda.b #CRASHED

; Gives the case status A, unless it has left the chip stuck.
close_case:
    sta outcome
    lda RESULTS+HEALTH
    pha
    jsr examine_chip
    pla
    cmp.b #DECODES
    bne @record
    cmp RESULTS+HEALTH
    beq @record
    lda.b #JAMMED
    sta outcome
@record:
    lda outcome
    jsr set_status

next_case:
    jsr show_mark
    ldx entry
    inx
    inx
    inx
    stx entry
    jsr next_record
    jmp run_cases

; The cases that crash some emulators run only when asked for, once the others have been shown.
run_risky_cases:
    jsr enter_runner
    ldx.w #FIRST_RISKY
    stx record
    ldx.w #RESULTS_SIZE
    stx stop
    jmp run_cases

; Sets the CPU up as described at the top, with an empty stack.
enter_runner:
    rep.b #$38
    ply
    ldx.w #STACK_TOP
    txs
    phy
    lda.w #0
    tcd
    sep.b #$20
    phk
    plb
    rts

; Moves on to the next record, and sets the carry if there is none.
next_record:
    rep.b #$21
    lda record
    adc.w #RECORD_SIZE
    sta record
    cmp.w #RESULTS_SIZE
    sep.b #$20
    rts

; Poisons the first `length` bytes of the buffer.
clear_buffer:
    rep.b #$20
    lda length
    dec
    and.w #$FFFE
    tax
    lda.w #POISON
@word:
    sta BUFFER,x
    dex
    dex
    cpx.w #$FFFE
    bne @word
    sep.b #$20
    ; falls through

; Points WMDATA, where every transfer goes, at the start of the buffer.
rewind_buffer:
    stz WMADD
    stz WMADD+1
    lda.b #1
    sta WMADD+2
    rts
