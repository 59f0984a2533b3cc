function unit = timeUnit(plant)
%TIMEUNIT MATLAB's name for plant.timeUnit, such as 'minutes' for 'min'. Empty if there is none, or it is not known.

spellings = {
  'nanoseconds', 'ns|nsecs?'
  'microseconds', 'us|usecs?'
  'milliseconds', 'ms|msecs?'
  'seconds', 's|secs?'
  'minutes', 'mins?'
  'hours', 'h|hrs?'
  'days', 'd'
  'weeks', 'wks?'
  'months', 'mo'
  'years', 'y|yrs?'};
unit = '';
if ~isfield(plant, 'timeUnit') || isempty(plant.timeUnit)
  return
end
for i = 1:size(spellings, 1)
  if ~isempty(regexpi(strtrim(char(plant.timeUnit)), ['^(' spellings{i, 1} '?|' spellings{i, 2} ')\.?$'], 'once'))
    unit = spellings{i, 1};
  end
end
end
