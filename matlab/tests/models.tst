%!shared z, lag, named
%! z = 0.3 + 0.9i;
%! lag = tf(1, [1 1]);
%! named = ss([-1 0.5; 0 -2], [0; 1], eye(2), [0; 0], 'OutputName', {'a'; 'b'}, 'InputName', {'pump'});

%!function model = controlled(system, varargin)
%!  model = openLoop('system', tf(1, [1 1]), 'sampleTime', 0.1);
%!  model.controller = struct('system', {system}, varargin{:});
%!endfunction

%!test  % Numbers cross to the last bit, both ways, and keep their shape.
%! randn('seed', 1);
%! [a, b, c] = deal(randn(9) / 9, single(randn(9, 1)), randn(1, 9));
%! a(1, 1:2) = [1e-300, 0.1 + 0.2];
%! plant = getfield(stealthreach.loadModel(openLoop('time', 'discrete', 'A', sparse(a), 'B', b, 'C', c)), 'plant');
%! assert({plant.A, plant.B, plant.C}, {a, double(b), c})

%!error <^plant.B> stealthreach.loadModel(openLoop('time', 'discrete', 'A', eye(2) / 2, 'B', [1 2], 'C', [1 0]))
%!error <plant.A> stealthreach.loadModel(openLoop('time', 'discrete', 'A', NaN, 'B', 1, 'C', 1))
%!error <plant.A is complex> stealthreach.loadModel(openLoop('time', 'discrete', 'A', 1i, 'B', 1, 'C', 1))

%!test  % A struct array leaves out its empty fields, and a file is found in the current folder.
%! A = 0.25;
%! save('-v7', 'a.mat', 'A');
%! model = smallLoop('critical', struct('state', 1, 'min', {-2, []}, 'max', {Inf, 3}));
%! model.plant.A = struct('file', 'a.mat');
%! matrices = stealthreach.export(model);
%! assert({matrices.A, matrices.criticalB(:)}, {0.25, [2; 3]})

%!test  % A column of transfer functions stays a column.
%! model = stealthreach.loadModel(openLoop('time', 'discrete', 'transfer', struct('gain', {1; 2}, 'poles', 0.5)));
%! assert(responseAt(stealthreach.export(model), z), [1; 2] / (z - 0.5), 1e-12)

%!test  % Every continuous form is sampled as Octave samples it.
%! G = tf([1 3], [2 4 10 8]);
%! for system = {G, ss(G), {G}}
%!   sampled = stealthreach.export(openLoop('system', system{1}, 'sampleTime', 0.2));
%!   assert(responseAt(sampled, z), responseAt(c2d(ss(G), 0.2), z), 1e-10)
%! end

%!test  % Discrete objects keep their sample time, known or not, and their powers of z.
%! [G, ~] = stealthreach.systems(setfield(openLoop('system', filt([0 0 1], [1 -0.5], 0.5)), ...
%!   'controller', struct('D', 0)), 'negative');
%! assert({responseAt(G, z), G.Ts}, {z^-2 / (1 - 0.5 / z), 0.5}, 1e-12)
%! plant = getfield(stealthreach.loadModel(openLoop('system', ss(0.5, 1, 1, 0, -1))), 'plant');
%! assert({plant.time, isfield(plant, 'sampleTime')}, {'discrete', false})

%!test  % A descriptor system keeps its states, and names carry over.
%! system = dss([-1 0.5; 0 -2] / 4, [0; 1], [1 0], 0, [2 1; 0 4], 1, 'StateName', {''; 'speed'}, 'OutputName', {'y'});
%! model = stealthreach.loadModel(openLoop('system', system, 'sensors', struct('operatingPoint', 4)));
%! plant = model.plant;
%! assert({plant.A, plant.states}, {[2 1; 0 4] \ system.a, {'x1', 'speed'}})
%! assert(plant.sensors, struct('name', 'y', 'operatingPoint', 4))

%!test  % A controller runs with the sign that is stated.
%! for system = {tf([2 1], [1 3]), ss(tf([2 1], [1 3])), pid(2, 1, 0.5, 0.25), tf(1, [2 1 0]), tf([1 0], [1 -0.5], 0.1)}
%!   expected = ss(system{1});
%!   if isct(expected)
%!     expected = c2d(expected, 0.1, 'tustin');
%!   end
%!   [~, K] = stealthreach.systems(controlled(system{1}, 'feedback', 'negative'), 'positive');
%!   assert(responseAt(K, z), -responseAt(expected, z), 1e-10)
%! end
%! for system = {ss(3), tf(3)}
%!   assert(getfield(stealthreach.export(controlled(system{1}, 'feedback', 'positive')), 'Dc'), 3)
%! end

%!test  % Octave's pid is a PID of the model.
%! model = stealthreach.loadModel(controlled(pid(2, 1, 0.5, 0.25), 'feedback', 'negative'));
%! law = model.controller.pid;
%! assert([law.Kp, law.Ki, law.Kd, law.Tf], [2 1 0.5 0.25])

%!test  % A gain on the estimate has the poles of the separation principle.
%! [G, K] = stealthreach.systems(smallLoop('controller', struct('K', -0.1)), 'negative');
%! assert(sort(pole(feedback(G, K))), [0.2; 0.4], 1e-12)

%!test  % MATLAB's delays add up, and count in samples when discrete.
%! G = StandIn(tf({1, 2}, {[1 -0.5], [1 0.25]}, 0.5), 'tf', 'InputDelay', [1; 0], 'OutputDelay', 1, 'IODelay', [0 2]);
%! assert(responseAt(stealthreach.export(openLoop('system', G)), z), [z^-2 / (z - 0.5), 2 * z^-3 / (z + 0.25)], 1e-12)
%! G = StandIn(named, 'ss', 'InputDelay', 0.3, 'OutputDelay', [0; 2], 'InputUnit', {{'V'}}, 'TimeUnit', 'minutes');
%! plant = getfield(stealthreach.loadModel(openLoop('system', G, 'sampleTime', 1)), 'plant');
%! assert({plant.inputs.delay, plant.inputs.unit, plant.sensors{2}.delay, plant.timeUnit}, {0.3, 'V', 2, 'minutes'})

%!test  % MATLAB's discrete pid keeps its formulas.
%! [forward, trapezoid] = deal(tf(0.1, [1 -1], 0.1), tf([0.05 0.05], [1 -1], 0.1));
%! for derivative = {forward, trapezoid; 'ForwardEuler', 'Trapezoidal'}
%!   law = 2 + 3 * forward + 0.5 / (0.25 + derivative{1});
%!   system = StandIn(law, 'pid', 'Kp', 2, 'Ki', 3, 'Kd', 0.5, 'Tf', 0.25, 'IFormula', 'ForwardEuler', ...
%!     'DFormula', derivative{2});
%!   [~, K] = stealthreach.systems(controlled(system, 'feedback', 'negative'), 'negative');
%!   assert(responseAt(K, z), responseAt(ss(law), z), 1e-10)
%! end

%!test  % A zpk keeps its roots, alone or in a cell array, as a plant or a controller. This is a Butterworth high-pass.
%! s = tan(pi * 0.0025 / 2) * exp(1i * pi * (7:2:17)' / 12);
%! [q, p, near] = deal(ones(6, 1), (1 + s) ./ (1 - s), exp(0.008i));
%! G = StandIn(tf(poly(q), real(poly(p)), 0.1), 'zpk', 'Z', {{q}}, 'P', {{p}}, 'K', 2);
%! expected = 2 * prod(near - q) / prod(near - p);
%! model = controlled({G}, 'feedback', 'negative');
%! model.plant.system = G;
%! model = stealthreach.loadModel(model);
%! assert(model.plant.transfer.poles, p.')
%! [plant, K] = stealthreach.systems(model, 'positive');
%! assert([responseAt(plant, near), responseAt(K, near)], [expected, -expected], 1e-11)

%!warning <ill-conditioned> stealthreach.loadModel(openLoop('system', zpk([], 0.999 * ones(1, 6), 1, 1)));

%!test  % With E = 'B', the noise of an ss enters as Octave's inputs do, and there is no warning.
%! G = tf([1 3], [2 4 10 8]);
%! model = openLoop('system', ss(G), 'sampleTime', 0.2, 'E', 'B');
%! model.noise.process.norm = 1;
%! lastwarn('');
%! m = stealthreach.export(model);
%! assert(lastwarn(), '')
%! assert(responseAt(setfield(m, 'B', m.E), z), responseAt(c2d(ss(G), 0.2), z), 1e-10)

%!warning <plant.E is not given> stealthreach.loadModel(smallLoop('plant', ss(0.5, 2, 1, 0, 1)));

%!test  % The unit of time goes from any object to the model and its matrices, and from there to objects.
%! model = openLoop('system', StandIn(lag, 'tf', 'TimeUnit', 'seconds'), 'sampleTime', 1);
%! assert(getfield(stealthreach.export(model), 'timeUnit'), 'seconds')
%! model = controlled(StandIn(lag, 'tf', 'TimeUnit', 'minutes'), 'feedback', 'negative');
%! assert(getfield(stealthreach.export(model), 'timeUnit'), 'minutes')
%! model.plant.timeUnit = 'Min';
%! matrices = stealthreach.export(model);
%! system = stealthreach.internal.withTimeUnit(Timed(), matrices);
%! assert({matrices.timeUnit, system.TimeUnit}, {'Min', 'minutes'})

%!error <plant.system is in seconds, but the model is in minutes>
%! stealthreach.loadModel(openLoop('system', StandIn(lag, 'tf', 'TimeUnit', 'seconds'), 'timeUnit', 'min'))
%!error <plant.disturbance is in hours, but the model is in seconds>
%! G = StandIn(lag, 'tf', 'TimeUnit', 'hours');
%! stealthreach.loadModel(openLoop('system', lag, 'disturbance', G, 'timeUnit', 's'))
%!error <controller.system is in minutes, but the model is in hours>
%! model = controlled(StandIn(lag, 'tf', 'TimeUnit', 'minutes'), 'feedback', 'negative');
%! model.plant.timeUnit = 'h';
%! stealthreach.loadModel(model)
%!warning <cannot be checked>
%! G = StandIn(lag, 'tf', 'TimeUnit', 'hours');
%! stealthreach.loadModel(openLoop('system', G, 'sampleTime', 1, 'timeUnit', 'shifts'));

%!error <controller.feedback must be> stealthreach.loadModel(controlled(lag))
%!error <controller.feedback must be> stealthreach.loadModel(smallLoop('controller', pid(1, 1)))
%!error <controller.transfer is a tf> stealthreach.loadModel(smallLoop('controller', struct('transfer', lag)))
%!error <Ts = 2> stealthreach.loadModel(controlled(c2d(lag, 2), 'feedback', 'negative'))
%!error <Ts = 2> stealthreach.loadModel(openLoop('system', c2d(lag, 2), 'sampleTime', 1))
%!error <is continuous> stealthreach.loadModel(openLoop('system', lag, 'time', 'discrete'))
%!error <differ in their Ts> stealthreach.loadModel(openLoop('system', {lag, c2d(lag, 1)}))
%!error <plant.delay> stealthreach.loadModel(openLoop('system', named, 'delay', 1))
%!error <plant.A is given> stealthreach.loadModel(openLoop('system', named, 'A', 1))
%!error <same order> stealthreach.loadModel(openLoop('system', named, 'sensors', {'b', 'a'}))
%!error <singular E> stealthreach.loadModel(openLoop('system', dss(eye(2), [1; 1], [1 1], 0, [1 0; 0 0])))
%!error <is a frd> stealthreach.loadModel(openLoop('system', frd(lag, [1 2])))
%!error <internal delays> stealthreach.loadModel(openLoop('system', StandIn(named, 'ss', 'InternalDelay', 2)))
%!error <has a delay> stealthreach.loadModel(controlled(StandIn(lag, 'tf', 'InputDelay', 1), 'feedback', 'negative'))
%!error <must be inputs by sensors> stealthreach.loadModel(controlled([pid(1, 1), 0], 'feedback', 'negative'))
%!error <sensor>
%! model = controlled(pid(1, 1), 'feedback', 'negative');
%! model.plant.system = named;
%! stealthreach.loadModel(model)
%!error <chgTimeUnit>
%! model = controlled(StandIn(lag, 'tf', 'TimeUnit', 'seconds'), 'feedback', 'negative');
%! model.plant.system = StandIn(lag, 'tf', 'TimeUnit', 'hours');
%! stealthreach.loadModel(model)
