# Timing constraints for dct2_vvc_4 as the top of a design, in SDC (Vivado reads them with read_xdc).
# Inside a larger design, that design's own constraints are enough. There are no false or multicycle paths.

# PLACEHOLDERS, in ns: set your own. The delays are the time that the logic outside the core takes of each period.
# OpenSTA and ASIC tools read them in the library's time unit unless told otherwise, and that may be ps.
set period 10.000
set input_delay 2.000
set output_delay 2.000

create_clock -name clk -period $period [get_ports clk]
set_input_delay -clock clk $input_delay [get_ports {rst ce in_valid in_data[*]}]
set_output_delay -clock clk $output_delay [all_outputs]
# The same limit again. No clock reaches an output bit that is constant, so OpenSTA would call it unconstrained.
set_max_delay $period -to [all_outputs]

# PLACEHOLDERS for an ASIC, which Vivado does not take. Without them, an input drives any load in no time.
# set_driving_cell -lib_cell YOUR_BUFFER [get_ports {rst ce in_valid in_data[*]}]
# set_load YOUR_LOAD [all_outputs]
