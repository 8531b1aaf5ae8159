package dev.multidrop.devices.ex9000;

/** The RTD input modules. Each constant also stands for the model's -M variant. */
public enum RtdModel {
  /** Three channels with one sensor type. */
  EX_9033(3, false),
  /** Three channels, each with its own sensor type. */
  EX_9033P(3, true),
  /** Six channels with one sensor type. */
  EX_9036(6, false),
  /** Six channels, each with its own sensor type. */
  EX_9036P(6, true),
  /** Six channels, each with its own sensor type; also parity and internal calibration. */
  EX_9015(6, true);

  private final int channelCount;
  private final boolean perChannel;

  RtdModel(int channelCount, boolean perChannel) {
    this.channelCount = channelCount;
    this.perChannel = perChannel;
  }

  /** {@return how many channels the model has} */
  public int channelCount() {
    return channelCount;
  }

  /** {@return whether each channel has its own sensor type and calibration} */
  public boolean isPerChannel() {
    return perChannel;
  }
}
