classdef StandIn
  % An object of Octave with the further properties that MATLAB documents, and under MATLAB's name for its class.
  properties
    inner
    kind
    more
  end
  methods
    function self = StandIn(inner, kind, varargin)
      self.inner = inner;
      self.kind = kind;
      self.more = struct(varargin{:});
    end
    function value = subsref(self, index)
      if isfield(self.more, index(1).subs)
        value = subsref(self.more, index);
      else
        value = subsref(self.inner, index);
      end
    end
    function found = isa(self, kind)
      found = strcmp(self.kind, kind);
    end
    function shape = size(self)
      shape = size(self.inner);
    end
    function [num, den] = tfdata(self)
      [num, den] = tfdata(self.inner);
    end
    function [z, p, k] = zpkdata(self)
      [z, p, k] = deal(self.more.Z, self.more.P, self.more.K);
    end
    function [a, b, c, d, e] = dssdata(self)
      [a, b, c, d, e] = dssdata(self.inner);
    end
    function [kp, ki, kd, filter] = piddata(self)
      [kp, ki, kd, filter] = deal(self.more.Kp, self.more.Ki, self.more.Kd, self.more.Tf);
    end
  end
end
