create table orders (id int generated always as identity primary key, item varchar(100) not null, quantity int not null);
insert into orders (item, quantity) values ('Tea', 2), ('Biscuits', 1);

-- The account to rotate to. H2 lets only an administrator open Boot's in-memory database.
create user if not exists shop_spare password 'spare-password' admin;
