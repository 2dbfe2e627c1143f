DROP VIEW assignq.live_workers;
DROP TABLE assignq.receipts, assignq.workers, assignq.results, assignq.inputs, assignq.chunks, assignq.batches;
