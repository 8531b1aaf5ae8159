package dev.multidrop.devices.mmc;

import dev.multidrop.devices.Quality;

/** The error in a channel's status word. */
public enum ChannelFault {
  /** No error. */
  NONE,
  /** OPEN: the sensor's circuit is open. The quality is {@link Quality#OPEN_WIRE}. */
  OPEN_WIRE,
  /** ADER: the A/D conversion failed. The quality is {@link Quality#DEVICE_FAULT}. */
  CONVERTER,
  /** EPER: the memory failed. The quality is {@link Quality#DEVICE_FAULT}. */
  MEMORY,
  /** ATER: auto-tuning failed. That does not touch the measurement, whose quality stays OK. */
  AUTO_TUNE,
  /** HIER: the value is above the high limit. The quality is {@link Quality#OVER_RANGE}. */
  ABOVE_HIGH_LIMIT,
  /** LOER: the value is below the low limit. The quality is {@link Quality#UNDER_RANGE}. */
  BELOW_LOW_LIMIT
}
