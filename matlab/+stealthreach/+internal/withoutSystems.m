function model = withoutSystems(model)
%WITHOUTSYSTEMS The model with the keys of a model file in place of its objects. The command checks what they mean.

for key = {'plant', 'controller'}
  if isfield(model, key{1}) && isobject(model.(key{1}))
    model.(key{1}) = struct('system', {model.(key{1})});
  end
end
if ~isfield(model, 'plant') || ~isstruct(model.plant) || ~isscalar(model.plant)
  return
end
if has(model.plant, 'system')
  parts = stealthreach.internal.readSystem(model.plant.system, 'plant.system');
  model.plant = plantOf(rmfield(model.plant, 'system'), parts);
  if ~isempty(parts.matrices) && ~isempty(parts.matrices.A) && ~has(model.plant, 'E') && hasProcessNoise(model)
    warning('stealthreach:warning', ['plant.system is an ss object and plant.E is not given, so the process noise ' ...
      'adds to each state, in whatever coordinates the object has. As a tf, the same plant takes the noise at its ' ...
      'inputs, and may get another verdict. Set plant.E to ''B'' for noise at the inputs, or to a matrix, such as ' ...
      'eye(%d) if these states are meant.'], size(parts.matrices.A, 1));
  end
end
if has(model.plant, 'disturbance') && holdsObject(model.plant.disturbance)
  parts = stealthreach.internal.readSystem(model.plant.disturbance, 'plant.disturbance');
  if ~isempty(parts.matrices)
    refuse('plant.disturbance takes transfer functions. Beside state-space matrices, give E.');
  end
  model.plant = fitted(model.plant, parts, 'plant.disturbance');
  requireOrder(parts.sensors, model.plant, 'sensors', 'The outputs of plant.disturbance');
  model.plant = withTime(model.plant, parts, 'plant');
  model.plant.disturbance = entries(parts, model.plant, 0, 1);
end
if isfield(model, 'controller') && has(model.controller, 'system')
  parts = stealthreach.internal.readSystem(model.controller.system, 'controller.system');
  model.plant = fitted(model.plant, parts, 'controller.system');
  model.controller = controllerOf(model.controller, parts, model.plant);
end
end

function found = hasProcessNoise(model)
found = has(model, 'noise') && has(model.noise, 'process') && isstruct(model.noise.process);
if found
  sizes = struct2cell(model.noise.process);
  sizes = sizes(~strcmp(fieldnames(model.noise.process), 'confidence'));
  found = any(cellfun(@(bound) ~isnumeric(bound) || any(bound(:)), sizes));
end
end

function plant = plantOf(plant, parts)
plant = fitted(plant, parts, 'plant.system');
plant = withTime(plant, parts, 'plant');
if parts.Ts > 0
  plant.sampleTime = parts.Ts;
end

delay = 0;
if isfield(plant, 'delay')
  delay = plant.delay;
  plant = rmfield(plant, 'delay');
  if isempty(parts.num) || ~isnumeric(delay) || ~(isscalar(delay) || isequal(size(delay), size(parts.delay)))
    refuse(['plant.delay is one number, or sensors by inputs, for a system of transfer functions. Beside an ss ' ...
      'object, give a delay to each of plant.inputs or plant.sensors.']);
  end
end
if isempty(parts.matrices)
  plant = take(plant, struct('transfer', {entries(parts, plant, delay, 1)}), 'plant');
  delays = {[], [], []};
else
  plant = take(plant, parts.matrices, 'plant');
  delays = {[], parts.inputDelay * delayUnit(parts, plant), parts.outputDelay * delayUnit(parts, plant)};
end
keys = {'states', 'x'; 'inputs', 'u'; 'sensors', 'y'};
for i = find(~cellfun('isempty', {parts.states, parts.inputs, parts.sensors}) | cellfun(@any, delays))
  requireOrder(parts.(keys{i, 1}), plant, keys{i, 1}, 'The names of plant.system');
  plant.(keys{i, 1}) = merged(listOf(plant, keys{i, 1}), parts.(keys{i, 1}), delays{i}, keys{i, 2});
end
end

function controller = controllerOf(controller, parts, plant)
if ~isfield(controller, 'feedback')
  controller.feedback = '';
end
factor = stealthreach.internal.feedbackSign(controller.feedback, 'controller.feedback');
controller = rmfield(controller, {'system', 'feedback'});
requireOrder(parts.inputs, plant, 'sensors', 'The inputs of controller.system');
requireOrder(parts.sensors, plant, 'inputs', 'The outputs of controller.system');
if any([parts.delay(:); parts.inputDelay(:); parts.outputDelay])
  refuse('controller.system has a delay. Give it to plant.inputs or plant.sensors instead.');
end

[pids, rule] = stealthreach.internal.asPids(parts, -factor);
if ~isempty(pids)
  requireSize(parts, plant);
  if isscalar(parts.num)
    % The command then insists on a plant of one sensor and one input.
    pids{1} = rmfield(pids{1}, {'sensor', 'input'});
  end
  fields = struct('pid', {pids});
  if ~isempty(rule)
    fields.discretize = rule;
  end
elseif isempty(parts.matrices) && isnan(parts.Ts)
  fields = struct('D', factor * cell2mat(parts.num) ./ cell2mat(parts.den));
elseif isempty(parts.matrices)
  fields = struct('transfer', {entries(parts, plant, 0, factor)});
else
  fields = parts.matrices;
  [fields.C, fields.D] = deal(factor * fields.C, factor * fields.D);
end
if isempty(rule) && ~isnan(parts.Ts)
  controller = withTime(controller, parts, 'controller');
end
controller = take(controller, fields, 'controller');
end

function requireSize(parts, plant)
% A list of PIDs has no size of its own, so the command could not check this.
shape = [];
if has(plant, 'transfer') && iscell(plant.transfer) && ~any(cellfun('isclass', plant.transfer(:), 'cell'))
  shape = size(plant.transfer');
elseif has(plant, 'B') && has(plant, 'C') && isnumeric(plant.B) && isnumeric(plant.C) && ~isvector(plant.B)
  shape = [size(plant.B, 2), size(plant.C, 1)];
end
if ~isempty(shape) && ~isequal(size(parts.num), shape)
  refuse('controller.system is %d by %d, but must be inputs by sensors: %d by %d.', size(parts.num), shape);
end
end

function table = entries(parts, plant, more, factor)
delays = (parts.delay + parts.inputDelay + parts.outputDelay) * delayUnit(parts, plant) + more;
table = parts.roots;
for i = 1:numel(table)
  if isempty(table{i})
    table{i} = struct('num', factor * parts.num{i}, 'den', parts.den{i});
  else
    table{i}.gain = factor * table{i}.gain;
  end
  if delays(i) ~= 0
    table{i}.delay = delays(i);
  end
end
end

function unit = delayUnit(parts, plant)
% A discrete object counts its delays in samples. A model counts in time, if it has a sample time.
unit = 1;
if parts.Ts ~= 0 && has(plant, 'sampleTime')
  unit = plant.sampleTime;
end
end

function section = withTime(section, parts, place)
if isnan(parts.Ts)
  return
end
times = {'continuous', 'discrete'};
time = times{1 + (parts.Ts ~= 0)};
if has(section, 'time') && ~strcmpi(section.time, time)
  refuse('%s.time is %s, but a system in it is %s. Remove time, or convert it.', place, char(section.time), time);
end
section.time = time;
end

function plant = fitted(plant, parts, place)
% The system must have the plant's sample time and unit of time. A plant without a unit takes the system's.
if parts.Ts > 0 && has(plant, 'sampleTime') && ~(isnumeric(plant.sampleTime) ...
    && abs(parts.Ts - plant.sampleTime) <= 1e-9 * parts.Ts)
  refuse('%s has Ts = %g, but the sampleTime is %s. Resample the system, or give the continuous one.', ...
    place, parts.Ts, num2str(plant.sampleTime));
elseif isempty(parts.timeUnit)
  return
elseif ~has(plant, 'timeUnit')
  plant.timeUnit = parts.timeUnit;
end
unit = stealthreach.internal.timeUnit(plant);
if isempty(unit)
  warning('stealthreach:warning', ['%s is in %s, which cannot be checked against the plant.timeUnit ''%s''. ' ...
    'Nothing is converted. If they are the same, write ''%s''.'], ...
    place, parts.timeUnit, char(plant.timeUnit), parts.timeUnit);
elseif ~strcmp(unit, parts.timeUnit)
  refuse(['%s is in %s, but the model is in %s, by plant.timeUnit or by another system. Convert it with ' ...
    'chgTimeUnit, or set its TimeUnit if its numbers are in %s already.'], place, parts.timeUnit, unit, unit);
end
end

function requireOrder(signals, plant, key, place)
given = cellfun(@nameOf, listOf(plant, key), 'UniformOutput', false);
for i = 1:numel(signals)
  at = find(strcmp(signals(i).name, given), 1);
  if ~isempty(signals(i).name) && ~isempty(at) && at ~= i
    refuse('%s are %s, but plant.%s are %s. Signals are joined by their place, so put them in the same order.', ...
      place, strjoin({signals.name}, ', '), key, strjoin(given, ', '));
  end
end
end

function list = merged(list, own, delays, letter)
% The user's signals, filled in from the system's.
if isempty(list)
  list = repmat({struct()}, 1, max(numel(own), numel(delays)));
end
for i = 1:numel(list)
  if ~isstruct(list{i})
    list{i} = struct('name', list(i));
  end
  for key = {'name', 'unit'}
    if i <= numel(own) && ~has(list{i}, key{1})
      list{i}.(key{1}) = own(i).(key{1});
    end
  end
  if ~has(list{i}, 'name')
    list{i}.name = sprintf('%s%d', letter, i);
  end
  if i <= numel(delays) && has(list{i}, 'delay')
    list{i}.delay = list{i}.delay + delays(i);
  elseif i <= numel(delays) && delays(i) ~= 0
    list{i}.delay = delays(i);
  end
end
end

function list = listOf(plant, key)
list = {};
if has(plant, key) && isstruct(plant.(key))
  list = num2cell(plant.(key));
elseif has(plant, key) && iscell(plant.(key))
  list = plant.(key);
elseif has(plant, key)
  list = cellstr(plant.(key));
end
list = list(:)';
end

function name = nameOf(signal)
name = '';
if has(signal, 'name')
  name = char(signal.name);
elseif ~isstruct(signal)
  name = char(signal);
end
end

function section = take(section, fields, place)
for key = fieldnames(fields)'
  if has(section, key{1})
    refuse('%s.%s is given, but so is %s.system, which has its own. Remove one.', place, key{1}, place);
  end
  section.(key{1}) = fields.(key{1});
end
end

function found = has(section, key)
found = isfield(section, key) && isscalar(section) && (isobject(section.(key)) || ~isempty(section.(key)));
end

function found = holdsObject(value)
found = (isobject(value) && ~isstring(value)) || (iscell(value) && any(cellfun(@holdsObject, value(:))));
end

function refuse(varargin)
error('stealthreach:badInput', varargin{:});
end
