// The S-DD1 core's stream handshake and buffers, for any input after a first reset.
module handshake (
    input clock, reset, in_valid, out_ready,
    input [7:0] in_data
);
    wire in_ready, out_valid;
    wire [7:0] out_data;
    sdd1_chip_sdd1_core core (.*);

    (* hierconn *) wire \core.decompressor.output_logic.buffer.in_valid ;
    (* hierconn *) wire \core.decompressor.output_logic.buffer.in_ready ;
    (* hierconn *) wire \core.input_manager.bytes.moves_on ;
    (* hierconn *) wire \core.input_manager.bytes.has_ahead ;
    wire byte_finished = \core.decompressor.output_logic.buffer.in_valid ;
    wire has_room = \core.decompressor.output_logic.buffer.in_ready ;
    wire byte_used_up = \core.input_manager.bytes.moves_on ;
    wire has_ahead = \core.input_manager.bytes.has_ahead ;

    reg started = 0, was_reset = 0, was_stalled = 0, has_input = 0, input_waited = 0;
    reg [7:0] last_data = 0;
    always @(posedge clock) begin
        started <= 1;
        was_reset <= reset;
        was_stalled <= out_valid && !out_ready && !reset;
        last_data <= out_data;
        has_input <= !reset && (has_input || in_valid && in_ready);
        input_waited <= !reset && (input_waited || in_valid && !in_ready);
    end

    always @* if (!started) assume (reset);
    else begin
        offer_stands: assert (!was_stalled || out_valid && out_data == last_data);
        reset_withdraws_offer: assert (!was_reset || !out_valid);
        no_output_without_input: assert (has_input || !out_valid);
        no_output_overrun: assert (!byte_finished || has_room);
        no_empty_read: assert (!byte_used_up || has_ahead);

        byte_moves_after_both_stall: cover (input_waited && was_stalled && out_ready && !reset);
        reset_in_mid_stream: cover (was_stalled && reset);
    end
endmodule
