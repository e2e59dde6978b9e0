// The data bus and the SRAM's select, whatever the console's pins do.
module bus (
    input clock, reset_n, read_n, write_n,
    input [23:0] address,
    input [7:0] data_in,
    input [15:0] rom_data
);
    wire data_drive, sram_select_n;
    sdd1_chip chip (
        .clock, .reset_n, .read_n, .write_n, .address, .data_in, .rom_data,
        .data_drive, .sram_select_n
    );

    (* hierconn *) wire \chip.responder.took , \chip.arbiter.serving ;
    wire took = \chip.responder.took ;

    // The memory map as the manual gives it.
    wire [7:0] bank = address[23:16];
    wire [15:0] offset = address[15:0];
    wire system = bank <= 'h3F || bank >= 'h80 && bank <= 'hBF;
    wire rom = bank >= 'hC0 || system && offset >= 'h8000;
    wire sram = bank >= 'h70 && bank <= 'h73 || system && offset >= 'h6000 && offset <= 'h7FFF;
    wire register = system && offset >= 'h4800 && offset <= 'h4807
        && offset != 'h4802 && offset != 'h4803;

    // /RD in the last clocks, and whether a decoded byte has been taken since it was seen high.
    reg [3:0] reads = 0;
    reg served = 0;
    // Whether the address and /RESET were as they are now, in each of the last clocks.
    reg [24:0] earlier = 0;
    reg [2:0] stood = 0;
    wire same = earlier == {reset_n, address}, steady = same && &stood;
    always @(posedge clock) begin
        earlier <= {reset_n, address};
        stood <= {stood, same};
        reads <= {reads, !read_n};
        served <= (served || took) && &reads;
    end

    always @* begin
        driven_only_in_our_reads: assert (!data_drive || !read_n && (rom || register || !steady));
        sram_selected_exactly: assert (!steady || !sram_select_n == (sram && reset_n));
        never_both: assert (!data_drive || sram_select_n);
        one_byte_a_read: assert (!(served && took));

        drives_a_register: cover (data_drive && register && steady);
        selects_sram: cover (!sram_select_n);
        drives_rom: cover (data_drive && rom && \chip.arbiter.serving );
        drives_a_decoded_byte: cover (data_drive && served);
    end
endmodule
