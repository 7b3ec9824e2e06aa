/** Whether a switch such as `CI` or `JOBPACK_OFFLINE` is on. CI systems set theirs to many things besides `true`. */
export function isEnabled(value: string | undefined): boolean {
  return value !== undefined && !['', '0', 'false', 'no', 'off'].includes(value.trim().toLowerCase());
}
