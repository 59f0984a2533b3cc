function value = decode(text)
%DECODE The value of a JSON document that the command wrote.
%   Unlike jsondecode, it reads every digit, keeps a list as a row, makes a struct array of objects whose fields differ,
%   and gives NaN for null, so that [limits.distance] has an entry for each limit.

% A whole list of numbers is one token, which keeps large matrices quick.
tokens = regexp(text, '"[^"\\]*(?:\\.[^"\\]*)*"|\[[-+.,0-9eEnul\s]*\]|[\[\]{}]|[-+.\w]+', 'match');
value = parse(tokens, 1);
end

function [value, next] = parse(tokens, at)
token = tokens{at};
next = at + 1;
switch token(1)
  case '"'
    value = token(2:end - 1);
    if any(value == '\') || isempty(value)
      value = jsondecode(token);
    end
  case '{'
    value = struct();
    while tokens{next}(1) ~= '}'
      key = tokens{next}(2:end - 1);
      if ~isvarname(key)
        key = matlab.lang.makeValidName(key);
      end
      [value.(key), next] = parse(tokens, next + 1);
      if any(strcmp(key, {'zeros', 'poles'})) && iscell(value.(key))
        value.(key) = cellfun(@root, value.(key));
      end
    end
    next = next + 1;
  case '['
    if numel(token) > 1
      value = sscanf(strrep(strrep(token(2:end - 1), ',', ' '), 'null', 'NaN'), '%f')';
      return
    end
    items = {};
    areLists = tokens{next}(1) == '[';
    while tokens{next}(1) ~= ']'
      [items{end + 1}, next] = parse(tokens, next); %#ok<AGROW>
    end
    next = next + 1;
    value = gathered(items, areLists);
  case {'t', 'f'}
    value = token(1) == 't';
  case 'n'
    value = NaN;
  otherwise
    value = sscanf(token, '%f');
end
end

function value = root(value)
% A complex root is a text such as -1+2i.
if ischar(value)
  value = [1, 1i] * sscanf(value(1:end - 1), '%f');
end
end

function value = gathered(items, areLists)
value = items;
lengths = cellfun('prodofsize', items);
if areLists && all(lengths == lengths(1)) && lengths(1) > 0 && all(cellfun('size', items, 1) == 1)
  if ~all(cellfun('isclass', items, 'double'))
    for i = find(~cellfun('isclass', items, 'cell'))
      items{i} = num2cell(items{i});
    end
  end
  value = vertcat(items{:});
elseif ~areLists && all(cellfun('isclass', items, 'struct'))
  value = repmat(struct(), 1, numel(items));
  for i = 1:numel(items)
    for key = fieldnames(items{i})'
      value(i).(key{1}) = items{i}.(key{1});
    end
  end
end
end
