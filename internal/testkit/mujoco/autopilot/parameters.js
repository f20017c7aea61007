// The parameters that a link reads, as PX4 sends them.

import { common, make } from "./codec.js";

/** PX4's defaults. */
export const defaults = {
  COM_OBL_RC_ACT: 0,
  COM_OF_LOSS_T: 1,
  COM_RC_IN_MODE: 3,
  COM_RC_OVERRIDE: 1,
  EKF2_NOAID_TOUT: 5e6,
  MAV_FWDEXTSP: 1,
  MC_PITCH_P: 6.5,
  MC_ROLL_P: 6.5,
  THR_MDL_FAC: 0,
};

/** Those that the manual asks for. */
export const advised = { ...defaults, COM_OBL_RC_ACT: 5, COM_RC_OVERRIDE: 3, THR_MDL_FAC: 0.7 };

const reals = ["COM_OF_LOSS_T", "MC_PITCH_P", "MC_ROLL_P", "THR_MDL_FAC"];

/** An integer's bytes go in the place of the float's. @param {string} name @param {number} value */
export function paramValue(name, value) {
  const real = reals.includes(name);
  return make(common.ParamValue, {
    paramId: name,
    paramType: real ? common.MavParamType.REAL32 : common.MavParamType.INT32,
    paramValue: real ? value : new Float32Array(Int32Array.of(value).buffer)[0],
  });
}
