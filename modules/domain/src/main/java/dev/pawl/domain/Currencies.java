package dev.pawl.domain;

import java.util.Map;

/** Currencies that are hundredths of another, as exchanges and vendors write them. Internal. */
public final class Currencies {
    private static final Map<String, String> PARENTS = Map.ofEntries(
            Map.entry("GBp", "GBP"),
            Map.entry("GBX", "GBP"),
            Map.entry("GBx", "GBP"),
            Map.entry("ZAc", "ZAR"),
            Map.entry("ZAr", "ZAR"),
            Map.entry("ZAC", "ZAR"),
            Map.entry("ZAX", "ZAR"),
            Map.entry("ILa", "ILS"),
            Map.entry("ILs", "ILS"),
            Map.entry("ILA", "ILS"),
            Map.entry("ILX", "ILS"),
            Map.entry("USc", "USD"),
            Map.entry("USd", "USD"),
            Map.entry("USX", "USD"),
            Map.entry("EUc", "EUR"),
            Map.entry("EUr", "EUR"),
            Map.entry("EUX", "EUR"),
            Map.entry("AUc", "AUD"),
            Map.entry("AUd", "AUD"),
            Map.entry("CAc", "CAD"),
            Map.entry("CAd", "CAD"));

    private Currencies() {}

    /** The currency that a code is a hundredth of, or else the code itself. */
    public static String parentOf(String code) {
        return PARENTS.getOrDefault(code, code);
    }

    public static boolean isHundredth(String code) {
        return PARENTS.containsKey(code);
    }
}
