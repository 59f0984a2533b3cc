function system = withTimeUnit(system, plant)
%WITHTIMEUNIT The object in the unit of plant.timeUnit. Its numbers stay as they are. Octave's objects have no unit.

unit = stealthreach.internal.timeUnit(plant);
if ~isempty(unit) && isprop(system, 'TimeUnit')
  system.TimeUnit = unit;
end
end
