CREATE SCHEMA planner;
CREATE TABLE planner.depots (id integer PRIMARY KEY, name text NOT NULL);
CREATE TABLE planner.orders (id integer PRIMARY KEY, depot_id integer NOT NULL REFERENCES planner.depots, customer text NOT NULL);
CREATE TABLE planner.couriers (id integer PRIMARY KEY, name text NOT NULL);
-- How long a courier would take over an order. A courier without an offer cannot take it.
CREATE TABLE planner.offers (
    order_id   integer REFERENCES planner.orders,
    courier_id integer REFERENCES planner.couriers,
    minutes    numeric NOT NULL,
    PRIMARY KEY (order_id, courier_id)
);

INSERT INTO planner.depots VALUES (1, 'Harbour'), (2, 'Hillside');
INSERT INTO planner.couriers VALUES (1, 'Ana'), (2, 'Bo'), (3, 'Cy'), (4, 'Dee');
INSERT INTO planner.orders VALUES (101, 1, 'bakery'), (102, 1, 'florist'), (103, 1, 'lighthouse'), (201, 2, 'school'), (202, 2, 'clinic');
INSERT INTO planner.offers VALUES
    (101, 1, 20), (101, 2, 25), (102, 1, 30), (102, 2, 55),
    (201, 3, 15), (201, 4, 40), (202, 3, 35), (202, 4, 18);
