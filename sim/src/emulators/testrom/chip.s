; Between two cases: puts the chip back as at power-on, and finds out whether it still decodes.

SDD1_ENABLE = $4800
SDD1_ARM    = $4801
SDD1_PAGES  = $4804
FIXED_SOURCE = $08
TO_WMDATA = $80
DRAIN_BYTES = 2048

; Sets HEALTH by whether the known stream comes out right.
examine_chip:
    jsr settle_chip
    jsr decode_known
    ldx.w #KNOWN_BYTES
    stx length
@byte:
    dex
    bmi @right
    lda BUFFER,x
    cmp KNOWN_ANSWER,x
    beq @byte
    lda RESULTS+HEALTH
    beq @judged
    lda.b #STUCK
    bra @judged
@right:
    lda.b #DECODES
@judged:
    sta RESULTS+HEALTH
    stz SDD1_ARM
    stz SDD1_ENABLE
    jmp clear_buffer

; A transfer comes first, since some implementations carry an unfinished or hung stream over into
; the next one. It outlasts whatever a case can leave unread.
settle_chip:
    stz NMITIMEN
    stz HDMAEN
    stz MEMSEL
    ldx.w #3
@page:
    txa
    sta SDD1_PAGES,x
    dex
    bpl @page
    jsr rewind_buffer
    lda.b #1
    sta SDD1_ENABLE
    lda.b #FIXED_SOURCE
    sta DMA_MODE
    lda.b #TO_WMDATA
    sta DMA_TARGET
    ldx.w #$8000            ; the ROM's empty second bank: zeros, which ask for little input
    stx DMA_SOURCE
    ldx.w #DRAIN_BYTES
    stx DMA_COUNT
    stx length
    lda.b #$C0
    sta DMA_BANK
    lda.b #1
    sta SDD1_ARM
    pha
    pla
    sta MDMAEN
    stz SDD1_ARM
    stz SDD1_ENABLE
    jmp clear_buffer
