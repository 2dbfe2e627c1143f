DROP TRIGGER add_webhook_delivery ON assignq.batches;
DROP FUNCTION assignq.add_webhook_delivery();
DROP TABLE assignq.webhook_deliveries, assignq.api_keys;
