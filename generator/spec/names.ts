import { Refusal } from '../errors.js';
import { shown } from '../messages.js';

const LONGEST_NAME = 80;

// IEEE 1800-2017, annex B, which includes Verilog's; then the words that Icarus and Verilator also reserve.
const KEYWORDS = new Set(
  `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
  binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
  constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
  else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
  endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
  export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global highz0
  highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside
  instance int integer interconnect interface intersect join join_any join_none large let liblist library local
  localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor
  noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program
  property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase
  randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1
  s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled signed small
  soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1 sync_accept_on
  sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand
  trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored virtual void
  wait wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor
  bool wone wreal mailbox process semaphore std`.split(/\s+/),
);

/** Refuses a `--name` that cannot be a module in every tool. */
export function checkModuleName(name: string): void {
  const refuse = (cause: string, better: string): never => {
    throw new Refusal(`--name ${shown(name)} ${cause}. Try --name ${better}.`);
  };
  if (!/^[A-Za-z_]\w*$/.test(name)) {
    const cleaned = name
      .replace(/\W+/g, '_')
      .replace(/^_+|_+$/g, '')
      .slice(0, 40);
    refuse(
      'is not a Verilog identifier of letters, digits and _ that starts with no digit',
      /^[A-Za-z]/.test(cleaned) && !KEYWORDS.has(cleaned) ? cleaned : `core_${cleaned || 1}`,
    );
  }
  if (KEYWORDS.has(name)) refuse('is a Verilog or SystemVerilog keyword', `${name}_core`);
  if (name.length > LONGEST_NAME) refuse(`is longer than ${LONGEST_NAME} characters`, name.slice(0, 20));
}
