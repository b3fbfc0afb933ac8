package dev.layeredconfig.spi;

import org.jspecify.annotations.Nullable;

/**
 * A step of a reference, as in {@code ${file@key.hex|hex}}. <pre>{@code
 * public class HexStep implements Transformer {
 *     public String name() { return "hex"; }
 *     public byte[] apply(byte[] value, String argument) {
 *         return HexFormat.of().parseHex(new String(value, UTF_8));
 *     }
 * }
 * }</pre>
 */
public interface Transformer {

	String name();

	/**
	 * Transforms a value.
	 * @param value the bytes so far
	 * @param argument what follows {@code =}; null if nothing does
	 * @return the new bytes
	 * @throws SourceException with a message for the report; of any other exception only
	 * the type is shown
	 */
	byte[] apply(byte[] value, @Nullable String argument);

}
