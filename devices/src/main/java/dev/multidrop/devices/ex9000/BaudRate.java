package dev.multidrop.devices.ex9000;

/** The baud rates of the EX-9000 modules. */
public enum BaudRate {
  /** 1200 baud. */
  BAUD_1200(0x03, 1200),
  /** 2400 baud. */
  BAUD_2400(0x04, 2400),
  /** 4800 baud. */
  BAUD_4800(0x05, 4800),
  /** 9600 baud: the factory setting, and that of INIT mode. */
  BAUD_9600(0x06, 9600),
  /** 19200 baud. */
  BAUD_19200(0x07, 19_200),
  /** 38400 baud. */
  BAUD_38400(0x08, 38_400),
  /** 57600 baud. */
  BAUD_57600(0x09, 57_600),
  /** 115200 baud. */
  BAUD_115200(0x0A, 115_200);

  private final int code;
  private final int bitsPerSecond;

  BaudRate(int code, int bitsPerSecond) {
    this.code = code;
    this.bitsPerSecond = bitsPerSecond;
  }

  /** {@return the manuals' code CC} */
  public int code() {
    return code;
  }

  /** {@return the rate as a number, such as 9600} */
  public int bitsPerSecond() {
    return bitsPerSecond;
  }
}
