package dev.multidrop.devices;

/** The unit of a {@link Reading}. */
public enum Unit {
  /** Volts. */
  VOLT("V"),
  /** Millivolts. */
  MILLIVOLT("mV"),
  /** Milliamperes. */
  MILLIAMPERE("mA"),
  /** Degrees Celsius. */
  CELSIUS("°C"),
  /** Degrees Fahrenheit. */
  FAHRENHEIT("°F"),
  /** Ohms. */
  OHM("Ω"),
  /** No unit: a count, a ratio, or a linear input that the user has scaled. */
  NONE(""),
  /** Amperes. */
  AMPERE("A"),
  /** Kilovolts. */
  KILOVOLT("kV"),
  /** Watts. */
  WATT("W"),
  /** Kilowatts. */
  KILOWATT("kW"),
  /** Megawatts. */
  MEGAWATT("MW"),
  /** Volt-amperes, of apparent power. */
  VOLT_AMPERE("VA"),
  /** Kilovolt-amperes. */
  KILOVOLT_AMPERE("kVA"),
  /** Vars, of reactive power. */
  VAR("var"),
  /** Kilovars. */
  KILOVAR("kvar"),
  /** Watt-hours. */
  WATT_HOUR("Wh"),
  /** Kilowatt-hours. */
  KILOWATT_HOUR("kWh"),
  /** Megawatt-hours. */
  MEGAWATT_HOUR("MWh"),
  /** Kilovolt-ampere-hours. */
  KILOVOLT_AMPERE_HOUR("kVAh"),
  /** Kilovar-hours. */
  KILOVAR_HOUR("kvarh"),
  /** Ampere-hours. */
  AMPERE_HOUR("Ah"),
  /** Hertz. */
  HERTZ("Hz"),
  /** Percent. */
  PERCENT("%"),
  /** Parts per million. */
  PARTS_PER_MILLION("ppm"),
  /** Degrees of angle. */
  DEGREE("°"),
  /** Kelvins. */
  KELVIN("K"),
  /** Pascals. */
  PASCAL("Pa"),
  /** Kilopascals. */
  KILOPASCAL("kPa"),
  /** Megapascals. */
  MEGAPASCAL("MPa"),
  /** Millibars, which are hectopascals. */
  MILLIBAR("mbar"),
  /** Bars. */
  BAR("bar"),
  /** Pounds per square inch. */
  PSI("psi"),
  /** Litres. */
  LITRE("L"),
  /** Cubic metres. */
  CUBIC_METRE("m³"),
  /** Litres per second. */
  LITRE_PER_SECOND("L/s"),
  /** Litres per minute. */
  LITRE_PER_MINUTE("L/min"),
  /** Litres per hour. */
  LITRE_PER_HOUR("L/h"),
  /** Cubic metres per hour. */
  CUBIC_METRE_PER_HOUR("m³/h"),
  /** Grams. */
  GRAM("g"),
  /** Kilograms. */
  KILOGRAM("kg"),
  /** Kilograms per hour. */
  KILOGRAM_PER_HOUR("kg/h"),
  /** Millimetres. */
  MILLIMETRE("mm"),
  /** Metres. */
  METRE("m"),
  /** Metres per second. */
  METRE_PER_SECOND("m/s"),
  /** Revolutions per minute. */
  RPM("rpm"),
  /** Newtons. */
  NEWTON("N"),
  /** Newton-metres. */
  NEWTON_METRE("N·m"),
  /** Milliseconds. */
  MILLISECOND("ms"),
  /** Seconds. */
  SECOND("s"),
  /** Minutes. */
  MINUTE("min"),
  /** Hours. */
  HOUR("h"),
  /** The pH of a liquid. */
  PH("pH"),
  /** Microsiemens per centimetre, of conductivity. */
  MICROSIEMENS_PER_CENTIMETRE("µS/cm"),
  /** Lux. */
  LUX("lx"),
  /** Watts per square metre. */
  WATT_PER_SQUARE_METRE("W/m²");

  private final String symbol;

  Unit(String symbol) {
    this.symbol = symbol;
  }

  /** {@return the symbol, such as {@code mA}; empty for {@link #NONE}} */
  public String symbol() {
    return symbol;
  }
}
