-- Did the last night end, and in time?
SELECT state, lateness, optimal, job_count - optimal AS without_a_plan, elapsed
FROM assignq.batch_summary WHERE batch_name = 'night' ORDER BY batch_id DESC LIMIT 1;

-- Every order with its courier, or with none.
SELECT depots.name AS depot, orders.customer, couriers.name AS courier, plan.cost AS minutes
FROM planner.orders
JOIN planner.depots ON depots.id = orders.depot_id
LEFT JOIN assignq.assignments AS plan
       ON plan.row_name = orders.id::text
      AND plan.batch_id = (SELECT max(batch_id) FROM assignq.batch_summary WHERE batch_name = 'night')
LEFT JOIN planner.couriers ON couriers.id::text = plan.column_name
ORDER BY orders.id;
