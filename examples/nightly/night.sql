-- One problem for each depot: serve as many orders as possible, and make the longest trip as short as it can be.
CREATE FUNCTION planner.submit_night() RETURNS bigint LANGUAGE sql AS $$
    SELECT assignq.submit_batch(
        problem || jsonb_build_object('id', depot_id::text, 'objective', 'minimax', 'partial', true),
        jsonb_build_object('name', 'night', 'due', '06:00 Europe/Berlin', 'idempotency_key', 'night-' || current_date)
        ORDER BY depot_id)
    FROM (SELECT orders.depot_id, assignq.problem(array_agg(orders.id), array_agg(offers.courier_id), array_agg(offers.minutes)) AS problem
          -- The outer join keeps an order that has no offers, so that the report can show it.
          FROM planner.orders LEFT JOIN planner.offers ON offers.order_id = orders.id
          GROUP BY orders.depot_id) AS depots
$$;
