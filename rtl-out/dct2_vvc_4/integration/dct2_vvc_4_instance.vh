// An instance of dct2_vvc_4, to copy into your module.
// Lane i of a bus of W-bit lanes is bits [i*W +: W], in two's complement unless its port is said to be otherwise.
// Latency: 2 clocks.

wire        clk;        // input: rising edge
wire        rst;        // input: synchronous, active high; acts whatever ce is
wire        ce;         // input: low freezes the core
wire        in_valid;   // input: a vector enters on this clock
wire [63:0] in_data;    // input: 4 signed lanes of 16 bits; lane 0 is bits 15:0
wire        out_valid;  // output: out_data holds a result
wire [95:0] out_data;   // output: 4 signed lanes of 24 bits; lane 0 is bits 23:0

dct2_vvc_4 u_dct2_vvc_4 (
  .clk       (clk),
  .rst       (rst),
  .ce        (ce),
  .in_valid  (in_valid),
  .in_data   (in_data),
  .out_valid (out_valid),
  .out_data  (out_data)
);
