; Sets the PPU up, and shows progress while the cases run.
; Text goes into a copy of the tile map in work RAM, which `present` sends to the PPU.

BGMODE  = $2105
BG1SC   = $2107
BG1VOFS = $210E
VMAIN   = $2115
VMADD   = $2116
VMDATA  = $2118
CGADD   = $2121
CGDATA  = $2122
TM      = $212C
COLDATA = $2132
SETINI  = $2133
JOY1    = $4218

MAP        = $1000          ; in work RAM
MAP_SIZE   = $0800
MAP_VRAM   = $0400          ; a word address
FONT_VRAM  = $0100          ; so that a tile's number is its ASCII code
ROW        = $40            ; bytes of the map; the offsets below keep clear of a television's edges
TITLE_AT   = $0084
BODY_AT    = $0104
GRID_AT    = $0204
BELOW_GRID = $0404
LAST_ENTRY = $0600          ; an entry takes up to two rows
FOOTER_AT  = $0644
GRID_WIDTH = 25
PAGE_FRAMES = 300
START_BUTTON = $1000

; The high byte of a map entry, which picks one of the `palettes`.
WHITE  = $00
GREEN  = $04
RED    = $08
YELLOW = $0C
CYAN   = $10
GREY   = $14

; An entry of `verdicts` is a colour, a mark for the grid and a word.
MARK = 1

; Direct page
cursor  = $10               ; offset in the map
line    = $12               ; where the cursor's line starts
colour  = $14
manual  = $15               ; not 0 once a button has been pressed
frames  = $16
mark_at = $18
marks_left = $1A            ; in this row of the grid
kind    = $1B
same    = $1C
other   = $1D
buttons = $1E

start_screen:
    ; Every PPU register gets 0, twice, as some take two writes. Those that need more follow.
    ldx.w #INIDISP+1
@register:
    stz 0,x
    stz 0,x
    inx
    cpx.w #SETINI+1
    bne @register
    lda.b #$E0
    sta COLDATA
    lda.b #$04              ; MAP_VRAM, 32 by 32 tiles
    sta BG1SC
    lda.b #$FF              ; the picture starts on line 1
    sta BG1VOFS
    sta BG1VOFS
    lda.b #1
    sta TM

    stz CGADD
    ldx.w #0
@colour:
    lda palettes,x
    sta CGDATA
    inx
    cpx.w #48
    bne @colour

    lda.b #$80
    sta VMAIN
    ldx.w #FONT_VRAM
    stx VMADD
    ldx.w #0
@font:
    lda FONT,x
    sta VMDATA
    stz VMDATA+1
    inx
    cpx.w #FONT_SIZE
    bne @font
    stz manual
    ldx.w #0
    stx buttons
    ; falls through

start_summary:
    ldx.w #GRID_AT
    stx mark_at
    lda.b #GRID_WIDTH
    sta marks_left
    ; falls through

start_page:
    ldx.w #0
    ldy.w #' '
    rep.b #$20
    tya
@cell:
    sta MAP,x
    inx
    inx
    cpx.w #MAP_SIZE
    bne @cell
    sep.b #$20
    lda.b #WHITE
    sta colour
    ldx.w #TITLE_AT
    jsr move_to
    ldy.w #title
    jsr print
    ldx.w #BODY_AT
    ; falls through

move_to:
    stx line
    stx cursor
    rts

; Marks the current case as running, and shows that.
show_progress:
    lda.b #RUNNING
    jsr set_status
    ldx.w #FOOTER_AT
    jsr move_to
    jsr print_case
    ; falls through

; Waits for the next vertical blank and shows the map.
present:
    jsr wait_for_blank
    ldx.w #MAP_VRAM
    stx VMADD
    ldx.w #$1801            ; words to VMDATA
    stx DMA_MODE
    ldx.w #MAP
    stx DMA_SOURCE
    stz DMA_BANK
    ldx.w #MAP_SIZE
    stx DMA_COUNT
    lda.b #1
    sta MDMAEN
    lda.b #$0F
    sta INIDISP
    rts

; Adds the current case to the grid.
show_mark:
    ldx mark_at
    stx cursor
    jsr pick_verdict
    lda MARK,y
    jsr put
    dec marks_left
    bne @done
    lda.b #GRID_WIDTH
    sta marks_left
    ldy.w #7                ; the rest of the map's row
@skip:
    lda.b #' '
    jsr put
    dey
    bne @skip
@done:
    ldx cursor
    stx mark_at
    rts

; Background and ink of each colour, and two entries that the font does not use.
palettes:
    .word $1C42, $7FFF, 0, 0
    .word $1C42, $2BAA, 0, 0
    .word $1C42, $295F, 0, 0
    .word $1C42, $239F, 0, 0
    .word $1C42, $7F6A, 0, 0
    .word $1C42, $5652, 0, 0
