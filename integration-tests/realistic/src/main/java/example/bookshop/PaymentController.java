package example.bookshop;

import dev.layeredconfig.Live;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Profile;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the current payment terms. */
@RestController
@Profile("layered")
@EnableConfigurationProperties(PaymentProperties.class)
class PaymentController {

	private final Live<PaymentProperties> payments;

	PaymentController(Live<PaymentProperties> payments) {
		this.payments = payments;
	}

	@GetMapping("/payments")
	String terms() {
		PaymentProperties current = this.payments.get();
		return current.attempts() + " attempts in " + current.currency();
	}

}
