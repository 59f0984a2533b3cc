function text = encode(value, place)
%ENCODE A model as JSON.
%   Unlike jsonencode, it writes every digit, tells a row from a column, and keeps Inf and NaN. An empty field is left
%   out, as a struct array has one wherever an element does not use a key.

if nargin < 2
  place = 'model';
end
if isstring(value) && isscalar(value)
  value = char(value);
elseif isstring(value) || (ischar(value) && size(value, 1) > 1)
  value = cellstr(value);
end
key = place(find(['.' place] == '.', 1, 'last'):end);

if ischar(value)
  text = jsonencode(pinned(value, key));
elseif ~ismatrix(value)
  error('stealthreach:badInput', '%s has more than two dimensions.', place);
elseif islogical(value) && isscalar(value)
  text = jsonencode(value);
elseif isnumeric(value) && isvector(value) && any(imag(value)) && any(strcmp(key, {'zeros', 'poles'}))
  text = sprintf(',"%.17g%+.17gi"', double([real(value(:)), imag(value(:))])');
  text = ['[' text(2:end) ']'];
elseif isnumeric(value) || islogical(value)
  text = numbers(value, any(strcmp(key, {'sensors', 'inputs'})), place);
elseif isstruct(value) && isscalar(value)
  text = object(value, place);
elseif isstruct(value)
  text = stealthreach.internal.encode(num2cell(value), place);
elseif iscell(value)
  isTable = any(strcmp(key, {'transfer', 'disturbance'})) && ~any(cellfun('isclass', value(:), 'cell'));
  if isTable || ~(isvector(value) || isempty(value))
    rows = cell(1, size(value, 1));
    for i = 1:numel(rows)
      rows{i} = list(value(i, :), [place '{}']);
    end
    text = ['[' strjoin(rows, ',') ']'];
  else
    text = list(value, [place '{}']);
  end
else
  error('stealthreach:badInput', ['%s is a %s, which a model cannot hold there. A system goes in plant.system or ' ...
    'controller.system.'], place, class(value));
end
end

function text = list(items, place)
for i = 1:numel(items)
  if isnumeric(items{i}) && isvector(items{i})
    items{i} = numbers(items{i}, true, place);
  else
    items{i} = stealthreach.internal.encode(items{i}, place);
  end
end
text = ['[' strjoin(items(:)', ',') ']'];
end

function text = object(value, place)
parts = {};
for key = fieldnames(value)'
  item = value.(key{1});
  if isobject(item) || ~isempty(item)
    parts{end + 1} = ['"' key{1} '":' stealthreach.internal.encode(item, [place '.' key{1}])]; %#ok<AGROW>
  end
end
text = ['{' strjoin(parts, ',') '}'];
end

function text = numbers(value, isFlat, place)
if any(imag(value(:)) ~= 0)
  error('stealthreach:badInput', '%s is complex. A model is real, so take real() if the rest is rounding.', place);
end
value = full(double(real(value)));
if isscalar(value)
  text = sprintf('%.17g', value);
elseif isempty(value)
  text = '[]';
elseif isFlat && isvector(value)
  text = sprintf(',%.17g', value);
  text = ['[' text(2:end) ']'];
else
  text = sprintf([',[%.17g' repmat(',%.17g', 1, size(value, 2) - 1) ']'], value');
  text = ['[' text(2:end) ']'];
end
if ~all(isfinite(value(:)))
  text = regexprep(text, '(-?Inf|NaN|NA)', '"$1"');
end
end

function text = pinned(text, key)
% The model goes to a temporary folder, so a file that it names is pinned to the current one.
if strcmp(key, 'file') && isempty(regexp(text, '^([/\\]|[A-Za-z]:)', 'once'))
  text = fullfile(pwd(), text);
end
end
