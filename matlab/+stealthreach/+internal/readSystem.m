function parts = readSystem(system, place)
%READSYSTEM An ss, tf, zpk or pid object, or a cell array of single ones and numbers, in the terms of a model file.
%   parts.Ts is 0 for continuous time, -1 for an unknown sample time, and NaN for a gain, which suits any time base.
%   There are either parts.matrices, or parts.num and parts.den. Delays are in the object's own unit.
%   parts.roots has the gain, zeros and poles of each entry that is a zpk, which num and den hold less exactly.

if iscell(system) && ~isempty(system)
  parts = fromCells(system, place);
  return
elseif isnumeric(system)
  parts = blank(size(system));
  parts.num = num2cell(full(double(system)));
  parts.den = num2cell(ones(size(system)));
  return
elseif ~any(cellfun(@(kind) isa(system, kind), {'ss', 'tf', 'zpk', 'pid', 'pidstd'}))
  error('stealthreach:badInput', '%s is a %s, but must be an ss, tf, zpk, pid or pidstd object. Convert it.', ...
    place, class(system));
elseif numel(size(system)) > 2
  error('stealthreach:badInput', '%s is an array of systems. Choose one, as in system(:, :, 1).', place);
elseif any(property(system, 'InternalDelay', 0))
  error('stealthreach:badInput', ['%s has internal delays. Give it as a tf with IODelay, or sample it with c2d and ' ...
    'then call absorbDelay.'], place);
end

parts = blank(size(system));
if isa(system, 'ss')
  % ssdata could change the states of a descriptor system, and the limits on them would then mislead.
  [a, b, c, d, e] = dssdata(system);
  if rcond(e) < eps
    error('stealthreach:badInput', '%s has a singular E. Convert it to an explicit system first.', place);
  elseif ~isequal(e, eye(size(a)))
    [a, b] = deal(e \ a, e \ b);
  end
  parts.matrices = struct('A', a, 'B', b, 'C', c, 'D', d);
  isGain = isempty(a);
  parts.states = signals(system, 'State');
else
  [parts.num, parts.den] = tfdata(system);
  isGain = all(cellfun('prodofsize', [parts.num(:); parts.den(:)]) == 1);
end
if isa(system, 'zpk')
  [z, p, k] = zpkdata(system);
  parts.roots = num2cell(struct('gain', num2cell(k), 'zeros', z, 'poles', p));
end
parts.inputDelay = parts.inputDelay + reshape(property(system, 'InputDelay', 0), 1, []);
parts.outputDelay = parts.outputDelay + reshape(property(system, 'OutputDelay', 0), [], 1);
parts.delay = parts.delay + property(system, 'IODelay', 0);
if ~isGain || any([parts.inputDelay(:); parts.outputDelay; parts.delay(:)])
  parts.Ts = system.Ts;
  parts.timeUnit = property(system, 'TimeUnit', '');
end
parts.formulas = {property(system, 'IFormula', ''), property(system, 'DFormula', '')};
if isa(system, 'pid') || isa(system, 'pidstd')
  [kp, ki, kd, filter] = piddata(system);
  parts.pid = struct('Kp', kp, 'Ki', ki, 'Kd', kd, 'Tf', filter);
end
parts.inputs = signals(system, 'Input');
parts.sensors = signals(system, 'Output');
end

function parts = blank(shape)
parts = struct('Ts', NaN, 'timeUnit', '', 'matrices', [], 'num', {{}}, 'den', {{}}, 'pid', [], 'formulas', {{}}, ...
  'delay', zeros(shape), 'inputDelay', zeros(1, shape(2)), 'outputDelay', zeros(shape(1), 1), ...
  'roots', {cell(shape)}, 'states', [], 'inputs', [], 'sensors', []);
end

function value = property(system, name, default)
% Octave's objects lack many of MATLAB's properties, and isprop does not see those that they have.
value = default;
if exist('OCTAVE_VERSION', 'builtin')
  try
    value = system.(name);
  catch
  end
elseif isprop(system, name)
  value = system.(name);
end
end

function list = signals(system, kind)
names = cellstr(property(system, [kind 'Name'], {}));
units = cellstr(property(system, [kind 'Unit'], repmat({''}, size(names))));
list = [];
if ~all(cellfun('isempty', [names(:); units(:)]))
  list = struct('name', names(:)', 'unit', units(:)');
end
end

function whole = fromCells(cells, place)
whole = blank(size(cells));
[whole.num, whole.den] = deal(cell(size(cells)));
for i = 1:numel(cells)
  part = stealthreach.internal.readSystem(cells{i}, ['An entry of ' place]);
  if ~isscalar(part.num)
    error('stealthreach:badInput', 'Each entry of %s must be a number, or a single tf, zpk or pid.', place);
  elseif isnan(whole.Ts)
    [whole.Ts, whole.timeUnit] = deal(part.Ts, part.timeUnit);
  elseif ~isnan(part.Ts) && (part.Ts ~= whole.Ts || ~strcmp(part.timeUnit, whole.timeUnit))
    error('stealthreach:badInput', 'The entries of %s differ in their Ts or TimeUnit.', place);
  end
  [whole.num(i), whole.den(i), whole.roots(i)] = deal(part.num, part.den, part.roots);
  whole.delay(i) = part.delay + part.inputDelay + part.outputDelay;
end
end
