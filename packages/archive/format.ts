/** Numbers from PKWARE's APPNOTE. */
export const LOCAL_HEADER = { signature: 0x04034b50, size: 30 } as const;
export const CENTRAL_HEADER = { signature: 0x02014b50, size: 46 } as const;
export const END_RECORD = { signature: 0x06054b50, size: 22 } as const;
export const ZIP64_END_RECORD = { signature: 0x06064b50, size: 56 } as const;
export const ZIP64_LOCATOR = { signature: 0x07064b50, size: 20 } as const;
export const ZIP64_FIELD = 0x0001;

export const STORED = 0;
export const DEFLATED = 8;

/** A field with all bits set says that the real value is in a zip64 record. */
export const MAX_16 = 0xffff;
export const MAX_32 = 0xffffffff;

export const UNIX_HOST = 3;
