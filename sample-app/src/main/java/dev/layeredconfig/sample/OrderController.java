package dev.layeredconfig.sample;

import java.util.List;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Reads a table through Boot's pool, and needs no code to follow a new login. */
@RestController
class OrderController {

	private final JdbcClient database;

	OrderController(JdbcClient database) {
		this.database = database;
	}

	@GetMapping("/orders")
	Orders orders() {
		// The account's name is a secret, so the answer only says which of the two it is.
		boolean spare = this.database.sql("select current_user = 'SHOP_SPARE'").query(Boolean.class).single();
		return new Orders(spare ? "spare" : "first",
				this.database.sql("select item, quantity from orders order by id").query(Order.class).list());
	}

	record Orders(String account, List<Order> orders) {
	}

	record Order(String item, int quantity) {
	}

}
