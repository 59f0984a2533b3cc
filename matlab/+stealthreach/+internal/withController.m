function result = withController(result)
%WITHCONTROLLER Adds result.controller, the controller of result.model as an object for negative feedback.
%   PIDs are also in result.pids, in the order of result.model.controller.pid. Without the control toolbox there is
%   neither.

if ~isfield(result.model, 'controller') || ~stealthreach.internal.loadControl()
  return
end
[plant, law] = deal(result.model.plant, result.model.controller);
[sensors, inputs] = deal(names(plant.sensors), names(plant.inputs));
if isfield(law, 'pid')
  result.pids = arrayfun(@pidOf, law.pid, 'UniformOutput', false);
  controller = result.pids{1};
  if numel(inputs) * numel(sensors) * numel(law.pid) > 1
    controller = joined(result.pids, law.pid, inputs, sensors);
  end
elseif isfield(law, 'A') && ~isfield(law, 'discretize')
  law.D = value(law, 'D', zeros(numel(inputs), numel(sensors)));
  controller = ss(law.A, law.B, -law.C, -law.D, value(plant, 'sampleTime', -1));
else
  % The command has given these warnings once already.
  before = warning('off', 'stealthreach:warning');
  restore = onCleanup(@() warning(before));
  if isfield(law, 'K') && ~isfield(result.model, 'observer')
    return
  end
  [~, controller] = stealthreach.systems(result.model, 'negative');
end
result.controller = controller;
result.controller.InputName = sensors;
result.controller.OutputName = inputs;
result.controller = stealthreach.internal.withTimeUnit(result.controller, plant);
for i = 1:numel(value(result, 'pids', {}))
  result.pids{i} = stealthreach.internal.withTimeUnit(result.pids{i}, plant);
end
end

function controller = pidOf(terms)
ki = value(terms, 'Ki', terms.Kp / value(terms, 'Ti', Inf));
kd = value(terms, 'Kd', terms.Kp * value(terms, 'Td', 0));
controller = pid(terms.Kp, ki, kd, value(terms, 'Tf', 0));
end

function controller = joined(pids, pairs, inputs, sensors)
num = num2cell(zeros(numel(inputs), numel(sensors)));
den = num2cell(ones(size(num)));
for k = 1:numel(pids)
  at = sub2ind(size(num), find(strcmp(pairs(k).input, inputs)), find(strcmp(pairs(k).sensor, sensors)));
  total = pids{k};
  if any(num{at})
    total = minreal(tf(total) + tf(num{at}, den{at}));
  end
  [num(at), den(at)] = tfdata(total);
end
controller = tf(num, den);
end

function list = names(signals)
if isstruct(signals)
  signals = num2cell(signals);
end
list = signals(:);
for i = find(cellfun('isclass', list, 'struct'))'
  list{i} = list{i}.name;
end
end

function found = value(section, key, default)
found = default;
if isfield(section, key) && ~isempty(section.(key))
  found = section.(key);
end
end
