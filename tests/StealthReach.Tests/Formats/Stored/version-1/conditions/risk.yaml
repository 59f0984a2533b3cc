plant:
  time: discrete
  A: 0.6
  B: 0.4
  C: 1
  inputs: [{name: pump, operatingPoint: 5, min: 3, max: 7}]
  uncertainty: {A: {relative: 0.01}}
noise: {process: {std: 0.01}, sensor: {peak: 0.01}}
controller: {K: -0.5}
observer: {L: 0.3}
monitor: {type: ewma, smoothing: 0.5, weight: 100, threshold: 1}
risk: {probability: 1e-3, steps: 100}
response: {steps: 2}
critical: [{name: full, state: 1, max: 1.2}]
