; Waiting for the beam, and reading where it is.

SLHV   = $2137
OPHCT  = $213C
HTIME  = $4207
VTIME  = $4209
TIMEUP = $4211
TIMER_ON = $30

wait_for_picture:
    lda HVBJOY
    bmi wait_for_picture
    rts

wait_for_blank:
    jsr wait_for_picture
@picture:
    lda HVBJOY
    bpl @picture
    rts

; Returns early in line 0, after HDMA has been set up for the frame and well before it first runs.
; Call with JSL.
start_frame:
    jsr wait_for_blank
    jsr wait_for_picture
    rtl

; Makes the next WAI end at dot X of line Y. The IRQ is masked, so it is not taken. Call with JSL.
set_timer:
    stx HTIME
    sty VTIME
    lda TIMEUP
    lda.b #TIMER_ON
    sta NMITIMEN
    rtl

; Keeps the dot that a read of SLHV has latched, at offset X of the results. Call with JSL.
keep_dot:
    lda STAT78
    lda OPHCT
    sta RESULTS,x
    lda OPHCT
    and.b #1
    sta RESULTS+1,x
    rtl
