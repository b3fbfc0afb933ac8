create table book (
	id bigint primary key,
	title varchar(255) not null,
	price numeric(38, 2) not null
);

insert into book (id, title, price) values
	(1, 'Emma', 7.50),
	(2, 'Middlemarch', 12.00),
	(3, 'Walden', 9.25);
