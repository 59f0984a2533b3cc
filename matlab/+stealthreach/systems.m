function [plant, controller] = systems(model, feedback)
%SYSTEMS The sampled plant and controller as ss objects.
%   [G, K] = stealthreach.systems(model, 'negative') is for feedback(G, K), and 'positive' for feedback(G, K, +1).
%   The plant includes its dead times. A gain on the estimated state comes joined with its observer.
%
%   See also stealthreach.export.

if nargin < 2
  feedback = '';
end
factor = stealthreach.internal.feedbackSign(feedback, 'The second argument');
m = stealthreach.export(model);
if all(isfield(m, {'K', 'L'}))
  [a, b, c, d] = deal(m.A + m.B * m.K - m.L * (m.C + m.D * m.K), m.L, m.K, zeros(size(m.D')));
elseif isfield(m, 'Dc')
  [a, b, c, d] = deal(m.Ac, m.Bc, m.Cc, m.Dc);
else
  error('stealthreach:badInput', 'The model needs a controller, and with a gain on the state also an observer.');
end
stealthreach.internal.loadControl();
plant = ss(m.A, m.B, m.C, m.D, m.Ts, 'InputName', m.inputs(:), 'OutputName', m.sensors(:));
controller = ss(a, b, factor * c, factor * d, m.Ts, 'InputName', m.sensors(:), 'OutputName', m.inputs(:));
plant = stealthreach.internal.withTimeUnit(plant, m);
controller = stealthreach.internal.withTimeUnit(controller, m);
end
