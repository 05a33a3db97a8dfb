function mpc = grid
%GRID  Five buses in MATPOWER's format, to stand for your own file in the tutorial.
%   The network, loads and linear costs are those of the PJM 5-bus system (Li and Bo 2010).
%   The quadratic cost terms are synthetic.

mpc.version = '2';
mpc.baseMVA = 100;

% bus type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
  1 2   0 0 0 0 1 1 0 230 1 1.1 0.9;
  2 1 300 0 0 0 1 1 0 230 1 1.1 0.9;
  3 2 300 0 0 0 1 1 0 230 1 1.1 0.9;
  4 3 400 0 0 0 1 1 0 230 1 1.1 0.9;
  5 2   0 0 0 0 1 1 0 230 1 1.1 0.9;
];

% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
  1 0 0 0 0 1 100 1 210 0;
  3 0 0 0 0 1 100 1 520 0;
  4 0 0 0 0 1 100 1 200 0;
  5 0 0 0 0 1 100 1 600 0;
];

% from to r x b rateA rateB rateC ratio angle status angmin angmax
mpc.branch = [
  1 2 0 0.0281 0 400 0 0 0 0 1 -360 360;
  1 4 0 0.0304 0   0 0 0 0 0 1 -360 360;
  1 5 0 0.0064 0   0 0 0 0 0 1 -360 360;
  2 3 0 0.0108 0   0 0 0 0 0 1 -360 360;
  3 4 0 0.0297 0   0 0 0 0 0 1 -360 360;
  4 5 0 0.0297 0 240 0 0 0 0 1 -360 360;
];

% model startup shutdown n c2 c1 c0
mpc.gencost = [
  2 0 0 3 0.04 15 0;
  2 0 0 3 0.03 30 0;
  2 0 0 3 0.05 40 0;
  2 0 0 3 0.02 10 0;
];
