// A ready source, and a sink that takes one beat in INTERVAL clocks. It prints the clocks of 20 vectors.
module paced_sink;
  reg clk = 0, resetn = 0;
  integer clock = 0, vectors = 0, start = 0;
  wire ready = clock % `INTERVAL == 0;
  wire valid, last;
  core dut (
    .aclk(clk), .aresetn(resetn), .s_axis_tvalid(resetn), .s_axis_tdata(8'd0), .s_axis_tlast(1'b0), .s_axis_tuser(1'b0),
    .m_axis_tvalid(valid), .m_axis_tready(ready), .m_axis_tlast(last)
  );
  always #1 clk = !clk;
  always @(posedge clk) begin
    resetn <= 1;
    clock <= clock + 1;
    if (resetn && valid && ready && last) begin
      vectors = vectors + 1;
      if (vectors == 5) start = clock;
      if (vectors == 25) $display("%0d", clock - start);
    end
    if (vectors == 25 || clock == 20000) $finish;
  end
endmodule
