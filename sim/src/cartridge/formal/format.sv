// The S-DD1 format, a bit at a time, between a queue of stream bits and a queue of plain bytes.
// When it is fed, stepped or emptied has no bearing on the bytes.
module sdd1_format (
    input clock, reset,
    input push, step, pop,
    output can_push, can_step, can_pop,
    input [7:0] in_data,
    output [7:0] out_data
);
    // The queues have their newest at the bottom.
    reg [23:0] bits, bytes;
    reg [4:0] bit_count;
    reg [1:0] byte_count;
    wire [7:0] window = {bits, 8'b0} >> bit_count;
    assign out_data = {bytes, 8'b0} >> 8 * byte_count;

    reg at_header;
    reg [1:0] layout, template;
    reg [8:0] position;
    // For each plane, its bits with the latest lowest.
    (* mem2reg *) reg [8:0] history [0:7];
    // For each context.
    (* mem2reg *) reg [5:0] state [0:31];
    reg [31:0] mps;
    // For each order, the bits that its run has left, and whether the last is an LPS.
    (* mem2reg *) reg [7:0] run [0:7];
    reg [7:0] run_has_lps;

    wire packed_pixels = layout == 3;
    wire [2:0] plane = layout == 0 ? position[0]
        : layout == 1 ? {position[8:7], position[0]}
        : layout == 2 ? {position[7], position[0]}
        : position[2:0];
    wire [9:1] back = history[plane];
    wire [4:0] ctx = template == 0 ? {plane[0], back[9], back[8], back[7], back[1]}
        : template == 1 ? {plane[0], back[9], back[8], 1'b0, back[1]}
        : template == 2 ? {plane[0], 1'b0, back[8], back[7], back[1]}
        : {plane[0], back[9], back[8], back[2], back[1]};

    wire [2:0] order;
    wire [5:0] after_mps, after_lps;
    sdd1_evolution row (.state(state[ctx]), .order, .after_mps, .after_lps);

    // A codeword is a 0, or a 1 and then the count of MPS: inverted, and lowest bit first.
    wire reads = run[order] == 0, long = window[7];
    wire [6:0] tail = {window[0], window[1], window[2], window[3], window[4], window[5], window[6]};
    wire [7:0] full_run = 1 << order, mps_count = ~tail & full_run - 1;
    wire [7:0] left = !reads ? run[order] : long ? mps_count + 1 : full_run;
    wire has_lps = reads ? long : run_has_lps[order];
    wire run_ends = left == 1, lps = run_ends && has_lps;
    wire decoded = mps[ctx] ^ lps;
    wire [3:0] length = at_header ? 4 : !reads ? 0 : long ? order + 1 : 1;

    wire finishes = !at_header && (packed_pixels ? position[2:0] == 7 : position[3:0] >= 14);
    wire [7:0] finished = !packed_pixels ? {back[7:1], decoded} : {
        decoded, history[6][0], history[5][0], history[4][0],
        history[3][0], history[2][0], history[1][0], history[0][0]
    };

    assign can_push = bit_count <= 16;
    assign can_step = length <= bit_count && !(finishes && byte_count == 3);
    assign can_pop = byte_count != 0;

    integer i;
    always @(posedge clock) begin
        if (push) bits <= {bits, in_data};
        bit_count <= bit_count + (push ? 8 : 0) - (step ? length : 0);
        if (step && finishes) bytes <= {bytes, finished};
        byte_count <= byte_count + (step && finishes) - pop;

        if (step && at_header) {at_header, layout, template} <= {1'b0, window[7:4]};
        else if (step) begin
            position <= position + 1;
            history[plane] <= {back, decoded};
            run[order] <= left - 1;
            run_has_lps[order] <= has_lps;
            if (run_ends) state[ctx] <= lps ? after_lps : after_mps;
            if (lps && state[ctx] <= 1) mps[ctx] <= !mps[ctx];
        end

        if (reset) begin
            at_header <= 1;
            {bit_count, byte_count, position} <= 0;
            mps <= 0;
            for (i = 0; i < 8; i = i + 1) history[i] <= 0;
            for (i = 0; i < 8; i = i + 1) run[i] <= 0;
            for (i = 0; i < 32; i = i + 1) state[i] <= 0;
        end
    end
endmodule
