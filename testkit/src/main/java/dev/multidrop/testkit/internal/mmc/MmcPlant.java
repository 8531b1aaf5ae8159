package dev.multidrop.testkit.internal.mmc;

/** A first-order thermal load with a heater and a cooler. Temperatures are in °C. */
public final class MmcPlant {
  /** A smaller step is not taken, so that the temperature comes to an exact rest. */
  private static final double LEAST_STEP = 1e-10;

  /** The share of its error that the ideal controller removes with each sample. */
  private static final double CORRECTION = 0.05;

  public double temperature = 25;
  public double ambient = 25;
  public boolean held;
  private double heaterRise;
  private double coolerDrop;
  private double response;

  MmcPlant() {
    setConstants(300, 1500, 100);
  }

  public void setConstants(double timeConstantSeconds, double heaterRise, double coolerDrop) {
    this.heaterRise = heaterRise;
    this.coolerDrop = coolerDrop;
    response = -Math.expm1(-1 / (timeConstantSeconds * MmcProcess.SAMPLES_PER_SECOND));
  }

  /** Lets one sample pass with outputs of 0 to 1, and returns whether the temperature moved. */
  boolean advance(double heater, double cooler) {
    double step = (ambient + heater * heaterRise - cooler * coolerDrop - temperature) * response;
    if (held || Math.abs(step) < LEAST_STEP) {
      return false;
    }
    temperature += step;
    return true;
  }

  /**
   * Returns the output that removes an error in kelvin without overshoot: 1 is full heating, -1
   * full cooling. It stands in for the PID terms, whose scaling the manual does not give.
   */
  double demand(double error) {
    double drive = temperature - ambient + error * CORRECTION / response;
    double reach = drive > 0 ? heaterRise : coolerDrop;
    return Math.abs(drive) >= reach ? Math.signum(drive) : drive / reach;
  }
}
