% Writes the samples beside it with Octave: `octave-cli write.m`. See write.py.
cd(fileparts(mfilename('fullpath')));
ints = mod((2:4)' * (3:20) .^ 3, 4001) - 2000;
reals = ints / 16;
line = sparse([1 2 3], [2 3 4], [1.5 2 1], 4, 4);
line = line + line';

function put(name, text)
  file = fopen(name, 'w');
  fputs(file, text);
  fclose(file);
end

save_header_format_string('# Created by Octave');
save('reals-octave.txt', 'reals');
save('-ascii', 'reals-ascii.txt', 'reals');
save('line-sparse.txt', 'line');
K = int16(ints);
save('ints-octave.txt', 'K');
put('ints-display.txt', evalc('ints'));
put('ints-mat2str.txt', mat2str(K, 'class'));
format long;
output_precision(7);
fixed_point_format(true);
put('reals-scaled-display.txt', evalc('reals'));
