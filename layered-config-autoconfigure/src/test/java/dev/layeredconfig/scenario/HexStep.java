package dev.layeredconfig.scenario;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

import dev.layeredconfig.spi.Transformer;

public class HexStep implements Transformer {

	@Override
	public String name() {
		return "hex";
	}

	@Override
	public byte[] apply(byte[] value, String argument) {
		return HexFormat.of().parseHex(new String(value, StandardCharsets.UTF_8));
	}

}
