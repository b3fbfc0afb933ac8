package dev.layeredconfig.internal.sops;

import java.util.Collection;

/**
 * Rebuilds a data key that Shamir's secret sharing split over several key groups. It uses
 * Lagrange interpolation at zero, byte by byte, in the AES field GF(256).
 */
final class ShamirCombiner {

	private ShamirCombiner() {
	}

	/** Joins shares, each of which ends with its x coordinate. */
	static byte[] combine(Collection<byte[]> shares, int length) {
		byte[] secret = new byte[length];
		for (byte[] share : shares) {
			int weight = 1;
			for (byte[] other : shares) {
				if (other != share) {
					int difference = (share[length] ^ other[length]) & 0xFF;
					if (difference == 0) {
						throw SopsErrors.damaged("two key groups hold the same share");
					}
					weight = multiply(weight, multiply(other[length] & 0xFF, inverse(difference)));
				}
			}
			for (int i = 0; i < length; i++) {
				secret[i] ^= (byte) multiply(share[i] & 0xFF, weight);
			}
		}
		return secret;
	}

	// Constant time: no branch or table look-up depends on the operands.
	private static int multiply(int left, int right) {
		int product = 0;
		for (int bit = 7; bit >= 0; bit--) {
			product = (product << 1) ^ (-(product >> 7) & 0x11B) ^ (-((right >> bit) & 1) & left);
		}
		return product;
	}

	private static int inverse(int value) {
		int power = value;
		for (int i = 0; i < 6; i++) {
			power = multiply(multiply(power, power), value);
		}
		return multiply(power, power);
	}

}
