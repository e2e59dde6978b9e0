; Keeps the results in SRAM, and takes an unfinished run up again from there.

; Resumes if the SRAM holds a run of this ROM that stopped, or in which cases were spoiled.
load_results:
    ldx.w #0
@identity:
    cpx.w #FINISHED
    beq @equal
    lda SRAM,x
    cmp BLANK_RESULTS,x
    bne start_results
@equal:
    inx
    cpx.w #CPU_VERSION
    bne @identity
    ldx.w #0
@byte:
    lda SRAM,x
    sta RESULTS,x
    inx
    cpx.w #RESULTS_SIZE
    bne @byte

    jsr first_record
@record:
    ldx record
    lda RESULTS+STATUS,x
    cmp.b #STATUSES
    bcs start_results
    cmp.b #SPOILED
    beq @again
    cmp.b #RUNNING
    bne @next
    lda.b #FROZE
    bra @reopen
@again:
    lda.b #0
@reopen:
    sta RESULTS+STATUS,x
    lda.b #0
    sta RESULTS+FINISHED
@next:
    jsr next_record
    bcc @record
    lda RESULTS+FINISHED
    bne start_results
    jsr examine_chip
    bra save_all

start_results:
    ldx.w #0
@byte:
    lda BLANK_RESULTS,x
    sta RESULTS,x
    inx
    cpx.w #RESULTS_SIZE
    bne @byte
    lda RDNMI
    and.b #$0F
    sta RESULTS+CPU_VERSION
    lda STAT78
    and.b #$1F
    sta RESULTS+PPU_VERSION
    ; falls through

save_all:
    ldx.w #0
    ldy.w #RESULTS_SIZE
    bra save

; Sets the current case's status to A, in SRAM too, so that a save shows where a console stopped.
set_status:
    ldx record
    sta RESULTS+STATUS,x
    ldy.w #RECORD_SIZE
    jsr save
    ldx.w #0
    ldy.w #HEADER_SIZE
    ; falls through

; Copies Y bytes of the results, from offset X, to SRAM.
save:
    lda RESULTS,x
    sta SRAM,x
    inx
    dey
    bne save
    rts
