; What the cases call: comparing the buffer with an answer, and recording a difference.

; Compares the first X bytes of the buffer with the answer at A:Y, which runs on from bank to bank.
; Call with JSL.
check:
    stx length
    sta pointer+2
    ldx.w #0
    stx pointer
@byte:
    lda [pointer],y
    cmp BUFFER,x
    bne @differs
    iny
    beq @next_bank
@count:
    inx
    cpx length
    bne @byte
    bra @done
@next_bank:
    inc pointer+2
    ldy.w #$8000
    bra @count
@differs:
    jsr record_difference
@done:
    ldx check_index
    inx
    stx check_index
    jsr clear_buffer
    rtl

; Throws away a transfer of unknown length. Call with JSL.
discard:
    ldx.w #0
    stx length
    jsr clear_buffer
    rtl

; Byte X of the buffer is not A. Only a case's first such check is kept; the others are counted.
record_difference:
    txy
    ldx record
    pha
    rep.b #$20
    lda RESULTS+DIFFERING_CHECKS,x
    inc
    sta RESULTS+DIFFERING_CHECKS,x
    dec
    sep.b #$20
    beq @first
    pla
    rts
@first:
    pla
    sta RESULTS+EXPECTED,x
    rep.b #$20
    lda check_index
    sta RESULTS+CHECK,x
    tya
    sta RESULTS+OFFSET,x
    sep.b #$20
    jsr keep_bytes
    ; falls through

; Records where the buffer's last run of one repeated byte starts, which tells a hang.
find_last_run:
    ldx length
    dex
    lda BUFFER,x
@earlier:
    txy
    beq @found
    dex
    cmp BUFFER,x
    beq @earlier
@found:
    ldx record
    sta RESULTS+LAST_BYTE,x
    rep.b #$20
    tya
    sta RESULTS+LAST_RUN,x
    sep.b #$20
    rts

; Copies from byte Y of the buffer into the record at X, until either ends.
keep_bytes:
    stz limit
@byte:
    phx
    tyx
    lda BUFFER,x
    plx
    sta RESULTS+GOT,x
    inx
    iny
    inc limit
    lda limit
    cmp.b #MOST_KEPT
    beq @done
    cpy length
    bne @byte
@done:
    ldx record
    sta RESULTS+KEPT,x
    rts
