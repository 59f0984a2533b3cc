name: Level loop
plant:
  time: continuous
  sampleTime: 20
  timeUnit: s
  transfer: {gain: 1.6, lags: [60], delay: 12}
  sensors: [{name: level, unit: cm, operatingPoint: 60}]
  inputs: [{name: valve, unit: "%", operatingPoint: 40, min: 0, max: 100}]
noise: {process: {peak: 0.5}, sensor: {peak: 0.2}}
controller:
  pid: {sensor: level, input: valve, Kp: 0.6, Ti: 60}
observer: {kalman: {}}
monitor: [{type: cusumTwoSided, bias: [0.6], threshold: [1]}, {type: range, min: 55, max: 64}]
response: {duration: 20}
critical: {sensor: level, max: 75}
