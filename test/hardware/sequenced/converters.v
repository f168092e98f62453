// A source that gives a sample every INTERVAL clocks and cannot wait, and a sink that takes one as often.
// It prints the samples that were lost, and the sink's turns that found none after the first that did.
module converters;
  reg clk = 0, resetn = 0, started = 0;
  integer clock = 0, lost = 0, missed = 0;
  wire sending = clock > 2 && clock % `INTERVAL == 0;
  wire taking = clock % `INTERVAL == 1;
  wire ready, valid;
  core dut (
    .aclk(clk), .aresetn(resetn), .s_axis_tvalid(sending), .s_axis_tready(ready), .s_axis_tdata(8'd0),
    .s_axis_tlast(1'b0), .s_axis_tuser(1'b0), .m_axis_tvalid(valid), .m_axis_tready(taking)
  );
  always #1 clk = !clk;
  always @(posedge clk) begin
    resetn <= 1;
    clock <= clock + 1;
    if (sending && !ready) lost = lost + 1;
    if (resetn && taking && valid) started = 1;
    if (started && taking && !valid) missed = missed + 1;
    if (clock == `CLOCKS) begin
      $display("started %0d, lost %0d, missed %0d", started, lost, missed);
      $finish;
    end
  end
endmodule
