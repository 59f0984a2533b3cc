classdef Timed
  % Stands in for an object of MATLAB whose TimeUnit can be set.
  properties
    TimeUnit = 'seconds';
  end
end
