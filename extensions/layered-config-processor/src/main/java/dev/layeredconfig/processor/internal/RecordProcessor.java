package dev.layeredconfig.processor.internal;

/**
 * Another name for {@link PropertiesProcessor}, for builds that give it to
 * {@code -processor}.
 */
public final class RecordProcessor extends PropertiesProcessor {

}
