% Runs the tests in Octave:  octave-cli matlab/tests/runAll.m [NAME.tst ...]

here = fileparts(make_absolute_filename(mfilename('fullpath')));
addpath(here, fileparts(here));
pkg load control
if isempty(getenv('STEALTHREACH'))
  setenv('STEALTHREACH', fullfile(repository(), 'src/StealthReach.Cli/bin/Debug/net10.0/StealthReach.Cli'));
end
setenv('STEALTHREACH_STRICT', '1');
files = argv();
if isempty(files)
  listing = dir(fullfile(here, '*.tst'));
  files = {listing.name};
end

[folder, cleanup] = stealthreach.internal.temporaryFolder();
cd(folder);
[passed, total] = deal(0);
for file = files(:)'
  [good, ran] = test(fullfile(here, file{1}), 'quiet', stdout);
  [passed, total] = deal(passed + good, total + max(ran, 1));
end
cd(here);
clear cleanup
fprintf('Octave: %d passed, %d failed\n', passed, total - passed);
exit(passed < total);
