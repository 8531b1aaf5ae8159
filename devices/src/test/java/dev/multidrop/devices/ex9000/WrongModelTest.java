package dev.multidrop.devices.ex9000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.multidrop.core.BusException;
import dev.multidrop.core.DamagedReplyException;
import dev.multidrop.devices.Ex9033P;
import dev.multidrop.devices.Quality;
import dev.multidrop.devices.Reading;
import dev.multidrop.devices.RtdModule;
import dev.multidrop.devices.Unit;
import dev.multidrop.testkit.devices.SimulatedInputModule.DisabledChannelFields;
import dev.multidrop.testkit.devices.SimulatedRtdModule;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A facade for three channels on a module with six, and the other way round. */
class WrongModelTest extends OnALine {
  @Test
  void threeValuesOfASixChannelModuleAreAnErrorThatNamesTheModel() {
    settings("000600", "0E");
    for (int channel = 0; channel < 3; channel++) {
      script.whenever("$018C" + channel, "!01C" + channel + "R20");
    }
    script.whenever("#01", ">+011.00+022.00+033.00");

    assertThatThrownBy(Ex9033P.dcon(bus, 1)::readAll)
        .isInstanceOf(DamagedReplyException.class)
        .hasMessageContainingAll("6 channels", "a model other than the EX-9033P");
  }

  @ParameterizedTest
  @CsvSource({"EX_9033P, EX_9036P", "EX_9033, EX_9036"})
  void noMaskPutsASixChannelModulesValueOnAnotherChannel(
      RtdModel facade, SimulatedRtdModule.Model real) throws BusException {
    SimulatedRtdModule module = line.add(SimulatedRtdModule.dcon(real, 1));
    RtdModule.Dcon rtd = RtdModule.dcon(bus, 1, facade);
    int errors = 0;
    for (DisabledChannelFields shown : DisabledChannelFields.values()) {
      module.setDisabledChannelFields(shown);
      for (int mask = 0; mask < 64; mask++) {
        // A channel at 0 °C looks like a disabled one.
        for (int atZero = 0; atZero < 4; atZero++) {
          double[] degrees = {10, 11, 12, 13, 14, 15};
          degrees[atZero] = 0;
          for (int channel = 0; channel < 6; channel++) {
            module.setTemperature(channel, degrees[channel]);
          }
          module.setEnabledChannels(mask);
          rtd.refresh();
          try {
            List<Reading> readings = rtd.readAll();
            for (int channel = 0; channel < 3; channel++) {
              assertThat(readings.get(channel))
                  .as("%s, mask %02X", shown, mask)
                  .isEqualTo(
                      (mask >> channel & 1) == 1
                          ? celsius(degrees[channel])
                          : Reading.without(Quality.DISABLED, Unit.CELSIUS));
            }
          } catch (DamagedReplyException e) {
            assertThat(e).hasMessageContaining("a model other than the EX-9033");
            errors++;
          }
        }
      }
    }
    assertThat(errors).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {">+000.00+025.00+000.00", ">       +025.00       "})
  void aThreeChannelModuleMayKeepMaskBitsForChannelsThatItLacks(String reply) throws BusException {
    settings("200600", "2A");
    script.whenever("#01", reply).whenever("#015", "?01");

    assertThat(RtdModule.dcon(bus, 1, RtdModel.EX_9033).readAll().get(1)).isEqualTo(celsius(25));
    assertThatThrownBy(RtdModule.dcon(bus, 1, RtdModel.EX_9036)::readAll)
        .hasMessageContainingAll("3 channels", "a model other than the EX-9036");
  }

  @Test
  void aSixChannelModuleMayLeaveOutThreeAndMeasureZero() throws BusException {
    SimulatedRtdModule module =
        line.add(SimulatedRtdModule.dcon(SimulatedRtdModule.Model.EX_9036, 1));
    module.setDisabledChannelFields(DisabledChannelFields.LEFT_OUT);
    module.setEnabledChannels(0x2A);
    module.setTemperature(3, 25);

    assertThat(RtdModule.dcon(bus, 1, RtdModel.EX_9036).readAll().get(3)).isEqualTo(celsius(25));
  }
}
