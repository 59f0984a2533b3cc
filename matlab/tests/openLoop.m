function model = openLoop(varargin)
% A model of noise and a plant with these keys.

model.plant = cell2struct(varargin(2:2:end), varargin(1:2:end), 2);
model.noise = struct('process', struct('norm', 0), 'sensor', struct('norm', 0.1));
end
