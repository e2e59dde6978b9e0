// The S-DD1 core cannot hang: however it was stalled, it goes on once both sides are willing.
module progress (
    input clock, reset, in_valid, out_ready,
    input [7:0] in_data
);
    wire in_ready, out_valid;
    wire [7:0] out_data;
    sdd1_chip_sdd1_core core (.*);

    // A one for each clock in which both sides have been willing, with no byte coming out.
    reg [39:0] waited = 0;
    always @(posedge clock) waited <= {waited, !reset && in_valid && out_ready && !out_valid};

    always @* begin
        a_byte_within_40_clocks: assert (!(&waited));

        a_byte_after_30_clocks: cover (&waited[29:0] && out_valid);
    end
endmodule
