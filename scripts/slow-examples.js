/** Their inputs' ranges take seconds to search. So they have no file in netlists/, and loops over the examples skip them. */
export const SLOW_TO_COMPILE = ['arm-kinematics', 'mpc-linear'];
