// Self-checking testbench of dct2_vvc_4. It prints PASS, or FAIL and exits with a non-zero status.
//
// From the bundle's folder, with Icarus or with Verilator 5:
//   $ iverilog -o tb.vvp dct2_vvc_4.v tb/dct2_vvc_4_tb.v && vvp -n tb.vvp
//   $ obj=$(mktemp -d) && verilator --binary --Mdir $obj -o tb --top-module dct2_vvc_4_tb dct2_vvc_4.v tb/dct2_vvc_4_tb.v && $obj/tb
//
// Options: +seed=N (other gaps and stalls), +steady (none at all), +vcd=FILE (add --trace to Verilator's
// command), +record=FILE (every output beat), +stimulus=FILE, +expected=FILE.
//
// The vector files hold runs, each of which starts with one clock of reset. Their first line is the number of
// runs. A run is a heading and then a line per beat, "user last lane0 lane1 ...", in hexadecimal.
//   heading in tb/stimulus.hex: name beats pace interrupted
//   heading in tb/expected.hex: beats errors
// Pace 0 is steady, 1 has random gaps and stalls, and 2 is 1 with a sink that waits for valid. An interrupted
// run is cut short by the next reset.

// This file sets no timescale, so it suits yours, or none, and changes no other file's.
/* verilator lint_save */ /* verilator lint_off TIMESCALEMOD */
// With DCTGEN_CLOCK_PORT the testbench has no delays, and a C++ loop drives its clock.
`ifdef DCTGEN_CLOCK_PORT
module dct2_vvc_4_tb (input wire clk);
`else
module dct2_vvc_4_tb;
  reg clk = 1'b0;
  always #5 clk = ~clk;
`endif

  localparam IN_LANES = 4, IN_WIDTH = 16;
  localparam OUT_LANES = 4, OUT_WIDTH = 24;
  localparam USER_WIDTH = 1;
  localparam LATENCY = 2;
  localparam MISMATCHES_SHOWN = 10;
  localparam STEADY = 0, WAITING = 2;

  wire rst;
  reg ce = 0;
  reg in_valid = 0;
  reg [63:0] in_data = 0;
  wire out_valid;
  wire [95:0] out_data;

  dct2_vvc_4 dut (
    .clk(clk),
    .rst(rst),
    .ce(ce),
    .in_valid(in_valid),
    .in_data(in_data),
    .out_valid(out_valid),
    .out_data(out_data)
  );

  // ---- Progress and verdict ----

  integer runs = 0, run = 0, checked = 0, mismatches = 0;
  reg in_reset = 1'b1, stopped = 1'b0;

  // The current run: its heading, then what has happened in it.
  reg [8*32-1:0] name = 0;
  integer input_beats = 0, output_beats = 0, pace = 0, interrupted = 0, expected_errors = 0;
  integer sent = 0, received = 0, errors = 0, clocks = 0, quiet = 0;
  integer first_in = 0, first_out = 0, last_transfer = 0;

  // ---- Reset ----

  reg resetting = 1'b1;
  assign rst = resetting;

  // A fault of timing or protocol ends the test; wrong data does not.
  task fault(input [8*64-1:0] what);
    begin
      if (!stopped) $display("FAULT run %0d (%0s) vector %0d: %0s", run, name, received + 1, what);
      stopped = 1'b1;
    end
  endtask

  // ---- Vector files ----

  reg [8*256-1:0] path;
  integer stimulus_file, expected_file, record_file = 0, fields, lane;
  integer inputs_read = 0, outputs_read = 0;

  reg [IN_LANES*IN_WIDTH-1:0] beat_data = 0;
  reg [OUT_LANES*OUT_WIDTH-1:0] want_data = 0;
  reg [USER_WIDTH-1:0] beat_user = 0, want_user = 0;
  reg beat_last = 1'b0, want_last = 1'b0;
  reg [IN_WIDTH-1:0] in_lane;
  reg signed [OUT_WIDTH-1:0] want_lane, got_lane;

  task read_input;
    begin
      fields = $fscanf(stimulus_file, "%h %h", beat_user, beat_last);
      for (lane = 0; lane < IN_LANES && fields > 0; lane = lane + 1) begin
        fields = $fscanf(stimulus_file, "%h", in_lane);
        beat_data[lane*IN_WIDTH +: IN_WIDTH] = in_lane;
      end
      if (fields != 1) fault("the stimulus file is cut short or damaged");
      inputs_read = inputs_read + 1;
    end
  endtask

  task read_expected;
    begin
      fields = $fscanf(expected_file, "%h %h", want_user, want_last);
      for (lane = 0; lane < OUT_LANES && fields > 0; lane = lane + 1) begin
        fields = $fscanf(expected_file, "%h", want_lane);
        want_data[lane*OUT_WIDTH +: OUT_WIDTH] = want_lane;
      end
      if (fields != 1) fault("the file of expected outputs is cut short or damaged");
      outputs_read = outputs_read + 1;
    end
  endtask

  // ---- Gaps and stalls ----

  reg [31:0] random = 1;
  reg gap = 1'b0, stall = 1'b0;
  reg [2:0] gap_level = 0, stall_level = 0;
  integer spell = 0;

  // xorshift32, so that every simulator sees the same pattern.
  task shuffle;
    begin
      random = random ^ (random << 13);
      random = random ^ (random >> 17);
      random = random ^ (random << 5);
    end
  endtask

  // Levels 0 to 7 pause on 0, 0, 1, 1, 4, 4, 7 and 8 clocks in 8.
  function pauses(input [2:0] level, input [2:0] dice);
    pauses = level == 7 || (level == 6 && dice < 7) || (level >= 4 && dice < 4) || (level >= 2 && dice < 1);
  endfunction

  // Each side keeps a level for a spell of 1 to 4096 clocks; longer runs get the longer spells.
  task draw_pauses;
    begin
      if (spell == 0) begin
        shuffle;
        {gap_level, stall_level} = random[31:26];
        spell = 1 + ({20'd0, random[11:0]} >> random[19:16]) % (8 + input_beats / 8);
      end
      spell = spell - 1;
      shuffle;
      // The first beat goes in on the first clock after reset.
      gap = pace != STEADY && clocks != 0 && pauses(gap_level, random[2:0]);
      stall = pace != STEADY && clocks != 0 && pauses(stall_level, random[5:3]);
    end
  endtask

  // ---- Checking ----

  task count_input;
    begin
      if (sent == 0) first_in = clocks;
      sent = sent + 1;
      last_transfer = clocks;
    end
  endtask

  task check_output(input [OUT_LANES*OUT_WIDTH-1:0] data, input [USER_WIDTH-1:0] user, input last);
    begin
      read_expected;
      if (record_file != 0) $fwrite(record_file, "%0d %h %h", run, user, last);
      for (lane = 0; lane < OUT_LANES && !stopped; lane = lane + 1) begin
        want_lane = want_data[lane*OUT_WIDTH +: OUT_WIDTH];
        got_lane = data[lane*OUT_WIDTH +: OUT_WIDTH];
        if (record_file != 0) $fwrite(record_file, " %h", got_lane);
        if (got_lane !== want_lane) begin
          mismatches = mismatches + 1;
          if (mismatches <= MISMATCHES_SHOWN)
            $display("MISMATCH run %0d (%0s) vector %0d lane %0d: expected %0d, got %0d",
                     run, name, received + 1, lane, want_lane, got_lane);
        end
      end
      if (record_file != 0) $fwrite(record_file, "\n");
      if (user !== want_user) fault("m_axis_tuser is wrong");
      if (last !== want_last) fault(want_last ? "m_axis_tlast is missing" : "m_axis_tlast comes too early");
      if (received == 0) first_out = clocks;
      received = received + 1;
      checked = checked + 1;
      last_transfer = clocks;
    end
  endtask

  // ---- The core's ports: plain ----

  localparam QUIET_CLOCKS = 2;

  // Bit k: a vector entered k enabled clocks ago.
  reg [LATENCY:0] in_flight = 0;
  reg frozen = 1'b0, sending;
  reg [OUT_LANES*OUT_WIDTH-1:0] frozen_data;

  task observe;
    begin
      if (clocks == 1) {in_flight, frozen} = 0;
      in_flight[0] = ce && in_valid;
      if (in_flight[0]) count_input;
      // With no latency the outputs follow the inputs, so a frozen clock says nothing.
      if (ce || LATENCY != 0) begin
        if (out_valid !== in_flight[LATENCY])
          fault(in_flight[LATENCY] ? "out_valid is not high 2 enabled clocks after in_valid"
                                   : "out_valid is not low, though no result is due");
        else if (out_valid) begin
          if (frozen && out_data !== frozen_data) fault("out_data changed while ce was low");
          if (ce) check_output(out_data, 0, 1'b0);
        end
        frozen = !ce;
        frozen_data = out_data;
      end
      if (ce) in_flight = in_flight << 1;
    end
  endtask

  // Whatever the core must ignore is junk: data in a gap, and everything in a stall or a reset.
  task drive;
    begin
      sending = !in_reset && !stall && !gap && sent < input_beats;
      if (sending) read_input;
      ce <= in_reset ? run[0] : !stall;
      in_valid <= sending || in_reset || (stall && random[8]);
      in_data <= sending ? beat_data : ~beat_data;
    end
  endtask

  // ---- Runs ----

  task open_run;
    begin
      run = run + 1;
      {sent, received, errors, clocks, quiet, first_in, first_out, last_transfer} = 0;
      {inputs_read, outputs_read} = 0;
      fields = $fscanf(stimulus_file, "%s %d %d %d", name, input_beats, pace, interrupted);
      if (fields != 4) fault("the stimulus file is cut short or damaged");
      fields = $fscanf(expected_file, "%d %d", output_beats, expected_errors);
      if (fields != 2) fault("the file of expected outputs is cut short or damaged");
      if ($test$plusargs("steady")) pace = STEADY;
    end
  endtask

  task close_run;
    begin
      if (interrupted == 0 && errors != expected_errors)
        fault(errors > expected_errors ? "error pulsed too often" : "a pulse of error is missing");
      while (inputs_read < input_beats && !stopped) read_input;
      while (outputs_read < output_beats && !stopped) read_expected;
      $display("RUN %0d (%0s): %0d in, %0d out, %0d clocks, latency %0d, %0d errors", run, name, sent, received,
               last_transfer - first_in + 1, received == 0 ? 0 : first_out - first_in, errors);
    end
  endtask

  task conclude;
    begin
      if (record_file != 0) $fclose(record_file);
      if (stopped || mismatches != 0) begin
        $display("FAIL: %0d vectors, %0d mismatches", checked, mismatches);
        $fatal(1, "dct2_vvc_4 failed its testbench");
      end else begin
        $display("PASS: %0d vectors, 0 mismatches", checked);
        $finish;
      end
    end
  endtask

  task open_files;
    begin
      if (!$value$plusargs("stimulus=%s", path)) path = "tb/stimulus.hex";
      stimulus_file = $fopen(path, "r");
      if (!$value$plusargs("expected=%s", path)) path = "tb/expected.hex";
      expected_file = $fopen(path, "r");
      if ($value$plusargs("record=%s", path)) record_file = $fopen(path, "w");
      if (stimulus_file == 0 || expected_file == 0) fault("no vector files here: run from the bundle's folder");
      else begin
        fields = $fscanf(stimulus_file, "%d", runs);
        fields = $fscanf(expected_file, "%d", lane);
        if (runs < 1 || lane !== runs) fault("the vector files are empty or do not belong together");
      end
    end
  endtask

  initial begin
    if ($value$plusargs("seed=%d", random)) random = random * 32'h9e3779b9;
    if (random == 0) random = 32'h7f4a7c15;
    if ($value$plusargs("vcd=%s", path)) begin
      $dumpfile(path);
      $dumpvars(0, dct2_vvc_4_tb);
    end
  end

  // Each rising edge checks what the core shows before it, then sets the core's inputs for the next one.
  always @(posedge clk) begin
    if (run == 0) open_files;
    if (in_reset) begin
      if (!stopped) open_run;
      in_reset = 1'b0;
    end else begin
      clocks = clocks + 1;
      observe;
      if (sent == input_beats && received == output_beats) quiet = quiet + 1;
      in_reset = interrupted == 0 ? quiet > QUIET_CLOCKS
                                  : sent == input_beats || (received == output_beats && received != 0);
      if (in_reset) close_run;
    end
    draw_pauses;
    resetting <= in_reset;
    if (!stopped) drive;
    if (stopped || (in_reset && run == runs)) conclude;
  end
endmodule
/* verilator lint_restore */
