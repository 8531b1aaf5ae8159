package dev.multidrop.devices.mmc;

import static java.util.Objects.requireNonNull;

import dev.multidrop.devices.Reading;
import java.util.Optional;

/**
 * What a channel measures and does, from one request. A status word with an error does not tell the
 * run mode, which then takes a second request.
 *
 * @param processValue PV in the channel's unit, with the quality that follows from {@code fault}
 * @param output1Percent OUT1, 0.0 to 100.0
 * @param output2Percent OUT2, 0.0 to 100.0
 * @param runMode what the channel does
 * @param fault the error in the status word
 * @param programStep present in {@link RunMode#PROGRAM}; also in {@link RunMode#HOLD} and during an
 *     error, if the controller then tells it
 * @param flagCounts FLAG, which the manual does not explain; 0 to 65535
 */
public record LiveValues(
    Reading processValue,
    double output1Percent,
    double output2Percent,
    RunMode runMode,
    ChannelFault fault,
    Optional<ProgramStep> programStep,
    int flagCounts) {
  /**
   * Creates the values, none of which may be null.
   *
   * @param processValue the measured value
   * @param output1Percent the first output
   * @param output2Percent the second output
   * @param runMode the mode
   * @param fault the error
   * @param programStep the program's step
   * @param flagCounts the raw flags
   */
  public LiveValues {
    requireNonNull(processValue, "processValue");
    requireNonNull(runMode, "runMode");
    requireNonNull(fault, "fault");
    requireNonNull(programStep, "programStep");
  }
}
