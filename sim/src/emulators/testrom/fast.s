; What the cases in fast ROM need. A label plus FAST is the same byte of ROM in bank $C0.

NMI_ON = $80
BEFORE_NMI = 223            ; a line: the NMI comes as line 225 starts
SCRATCH = $0100             ; for dummy stores with an absolute address

; Turns fast ROM on. If the title cannot be read there then neither can a case, which counts as a crash.
speed_up:
    lda.b #1
    sta MEMSEL
    ldx.w #15
@letter:
    lda title,x
    cmp FAST+title,x
    bne @lost
    dex
    bpl @letter
    rts
@lost:
    jmp crash

; Sums a word in every CHECKSUM_STRIDE bytes, from A:Y to the end of that bank, into the buffer.
; Call with JSL.
checksum:
    pha
    plb
    rep.b #$20
    ldx.w #0
@word:
    txa
    asl
    adc 0,y
    tax
    tya
    clc
    adc.w #CHECKSUM_STRIDE
    tay
    bcc @word
    txa
    sta BUFFER
    sep.b #$20
    lda.b #0
    pha
    plb
    rtl

; Returns between one and two lines before an NMI. Call with JSL.
expect_nmi:
    ldx.w #0
    ldy.w #BEFORE_NMI
    jsl set_timer
    wai
    stz nmi_seen
    lda RDNMI
    lda.b #NMI_ON
    sta NMITIMEN
    lda TIMEUP
    rtl

; Returns once that NMI has come, and keeps A. Call with JSL.
await_nmi:
    pha
@wait:
    lda nmi_seen
    beq @wait
    stz NMITIMEN
    pla
    rtl

nmi:
    jml FAST+@fast
@fast:
    pha
    lda RDNMI
    inc nmi_seen
    pla
    rti
