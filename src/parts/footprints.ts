/** KiCad's `library:name` of each package that the built-in parts come in. */
export const FOOTPRINT = {
  soic8: 'Package_SO:SOIC-8_3.9x4.9mm_P1.27mm',
  soic14: 'Package_SO:SOIC-14_3.9x8.7mm_P1.27mm',
  soic16: 'Package_SO:SOIC-16_3.9x9.9mm_P1.27mm',
  sod123: 'Diode_SMD:D_SOD-123',
  resistor0805: 'Resistor_SMD:R_0805_2012Metric',
  capacitor0805: 'Capacitor_SMD:C_0805_2012Metric',
  capacitor1210: 'Capacitor_SMD:C_1210_3225Metric',
} as const;
