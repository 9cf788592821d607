BEGIN TRANSACTION;
CREATE TABLE alembic_version ( version_num VARCHAR(32) NOT NULL, CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('f4a9b2c7d1e6');
CREATE TABLE "assessments" ( assessment_id VARCHAR(50) NOT NULL, trace_id VARCHAR(50) NOT NULL, name VARCHAR(250) NOT NULL, assessment_type VARCHAR(20) NOT NULL, value TEXT NOT NULL, error TEXT, created_timestamp BIGINT NOT NULL, last_updated_timestamp BIGINT NOT NULL, source_type VARCHAR(50) NOT NULL, source_id VARCHAR(250), run_id VARCHAR(32), span_id VARCHAR(50), rationale TEXT, overrides VARCHAR(50), valid BOOLEAN NOT NULL, assessment_metadata TEXT, experiment_id INTEGER, trace_timestamp_ms BIGINT, aggregate_value FLOAT, is_numeric_value BOOLEAN DEFAULT 0 NOT NULL, CONSTRAINT assessments_pk PRIMARY KEY (assessment_id), CONSTRAINT fk_assessments_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE budget_policies ( budget_policy_id VARCHAR(36) NOT NULL, budget_unit VARCHAR(32) NOT NULL, budget_amount FLOAT NOT NULL, duration_unit VARCHAR(32) NOT NULL, duration_value INTEGER NOT NULL, target_scope VARCHAR(32) NOT NULL, budget_action VARCHAR(32) NOT NULL, created_by VARCHAR(255), created_at BIGINT NOT NULL, last_updated_by VARCHAR(255), last_updated_at BIGINT NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, target_value VARCHAR(255), CONSTRAINT budget_policies_pk PRIMARY KEY (budget_policy_id)
);
CREATE TABLE "datasets" ( dataset_uuid VARCHAR(36) NOT NULL, experiment_id INTEGER NOT NULL, name VARCHAR(500) NOT NULL, digest VARCHAR(36) NOT NULL, dataset_source_type VARCHAR(36) NOT NULL, dataset_source TEXT NOT NULL, dataset_schema TEXT, dataset_profile TEXT, CONSTRAINT dataset_pk PRIMARY KEY (experiment_id, name, digest), CONSTRAINT fk_datasets_experiment_id_experiments FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
INSERT INTO "datasets" VALUES('438062d3006340608660eae9603a6b75',1,'line','2c1157d1','local','{"uri": "{ROOT}/line.csv"}',NULL,NULL);
CREATE TABLE endpoint_bindings ( endpoint_id VARCHAR(36) NOT NULL, resource_type VARCHAR(50) NOT NULL, resource_id VARCHAR(255) NOT NULL, created_at BIGINT NOT NULL, created_by VARCHAR(255), last_updated_at BIGINT NOT NULL, last_updated_by VARCHAR(255), display_name VARCHAR(255), CONSTRAINT endpoint_bindings_pk PRIMARY KEY (endpoint_id, resource_type, resource_id), CONSTRAINT fk_endpoint_bindings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_model_mappings ( mapping_id VARCHAR(36) NOT NULL, endpoint_id VARCHAR(36) NOT NULL, model_definition_id VARCHAR(36) NOT NULL, weight FLOAT NOT NULL, created_by VARCHAR(255), created_at BIGINT NOT NULL, linkage_type VARCHAR(64) DEFAULT 'PRIMARY' NOT NULL, fallback_order INTEGER, CONSTRAINT endpoint_model_mappings_pk PRIMARY KEY (mapping_id), CONSTRAINT fk_endpoint_model_mappings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, CONSTRAINT fk_endpoint_model_mappings_model_definition_id FOREIGN KEY(model_definition_id) REFERENCES model_definitions (model_definition_id)
);
CREATE TABLE endpoint_tags ( "key" VARCHAR(250) NOT NULL, value VARCHAR(5000), endpoint_id VARCHAR(36) NOT NULL, CONSTRAINT endpoint_tag_pk PRIMARY KEY ("key", endpoint_id), CONSTRAINT fk_endpoint_tags_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE "endpoints" ( endpoint_id VARCHAR(36) NOT NULL, name VARCHAR(255), created_by VARCHAR(255), created_at BIGINT NOT NULL, last_updated_by VARCHAR(255), last_updated_at BIGINT NOT NULL, routing_strategy VARCHAR(64), fallback_config_json TEXT, experiment_id INTEGER, usage_tracking BOOLEAN DEFAULT '0' NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT endpoints_pk PRIMARY KEY (endpoint_id), CONSTRAINT fk_endpoints_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE SET NULL, CONSTRAINT uq_endpoints_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE entity_associations ( association_id VARCHAR(36) NOT NULL, source_type VARCHAR(36) NOT NULL, source_id VARCHAR(36) NOT NULL, destination_type VARCHAR(36) NOT NULL, destination_id VARCHAR(36) NOT NULL, created_time BIGINT, CONSTRAINT entity_associations_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE "evaluation_dataset_records" ( dataset_record_id VARCHAR(36) NOT NULL, dataset_id VARCHAR(36) NOT NULL, inputs JSON NOT NULL, expectations JSON, tags JSON, source JSON, source_id VARCHAR(36), source_type VARCHAR(255), created_time BIGINT, last_update_time BIGINT, created_by VARCHAR(255), last_updated_by VARCHAR(255), input_hash VARCHAR(64) NOT NULL, outputs JSON, CONSTRAINT evaluation_dataset_records_pk PRIMARY KEY (dataset_record_id), CONSTRAINT fk_evaluation_dataset_records_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE, CONSTRAINT unique_dataset_input UNIQUE (dataset_id, input_hash)
);
CREATE TABLE evaluation_dataset_tags ( dataset_id VARCHAR(36) NOT NULL, "key" VARCHAR(255) NOT NULL, value VARCHAR(5000), CONSTRAINT evaluation_dataset_tags_pk PRIMARY KEY (dataset_id, "key"), CONSTRAINT fk_evaluation_dataset_tags_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE
);
CREATE TABLE "evaluation_datasets" ( dataset_id VARCHAR(36) NOT NULL, name VARCHAR(255) NOT NULL, schema TEXT, profile TEXT, digest VARCHAR(64), created_time BIGINT, last_update_time BIGINT, created_by VARCHAR(255), last_updated_by VARCHAR(255), workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT evaluation_datasets_pk PRIMARY KEY (dataset_id)
);
CREATE TABLE "experiment_tags" ( "key" VARCHAR(250) NOT NULL, value TEXT, experiment_id INTEGER NOT NULL, CONSTRAINT experiment_tag_pk PRIMARY KEY ("key", experiment_id), FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',1);
INSERT INTO "experiment_tags" VALUES('mlflow.note.content','Driving from station to station, on time and with little energy.

- `energy_index`: work of traction and braking in J/kg; lower is better
- `optimal_energy_index`, `optimality_gap_pct`: the least energy at the same trip time, and the excess over it
- `drawn_optimal_energy_index`, `drawn_optimality_gap_pct`: the same for the disturbed train that was drawn
- `comfort_index`: the sum of jerks above 0.3 m/s³; lower is smoother
- `trip_time_s`, `time_error_s`: time at standstill, and that less the plan
- `timing_error_s`: the worst miss of a timing window
- `stop_error_m`: position at standstill less the mark
- `safe`, `punctual`: 1 if never above a limit; 1 if within 3 s of the plan
- `traction_kwh`, `net_kwh`: energy at the wheel; drawn from the line less what is regenerated
- `max_speed_mps`: the highest speed
- `shield_share`: the share of the run, before the final braking, in which the shield changed the command
- `safe_pct`, `punctual_pct`, `within_30cm_pct`, `max_abs_time_error_s`, `max_abs_stop_error_m`: over several runs
- `planned_energy_index`, `planned_traction_kwh`, `planned_net_kwh`, `minimum_time_s`: the ideal train''s plan

Names with a slash are learning curves. To find poor runs, search for `tags.trainctl.concerns != ''none''`.',1);
CREATE TABLE "experiments" ( experiment_id INTEGER NOT NULL, name VARCHAR(256) NOT NULL, artifact_location VARCHAR(256), lifecycle_stage VARCHAR(32), creation_time BIGINT, last_update_time BIGINT, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT experiment_pk PRIMARY KEY (experiment_id), CONSTRAINT experiments_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), CONSTRAINT uq_experiments_workspace_name UNIQUE (workspace, name)
);
INSERT INTO "experiments" VALUES(0,'Default','{ROOT}/mlruns/0','active',1797837294719,1797837294719,'default');
INSERT INTO "experiments" VALUES(1,'cruise','file://{ROOT}/outputs/mlartifacts/cruise','active',1797837294747,1797837294747,'default');
CREATE TABLE guardrail_configs ( endpoint_id VARCHAR(36) NOT NULL, guardrail_id VARCHAR(36) NOT NULL, execution_order INTEGER, created_by VARCHAR(255), created_at BIGINT NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT guardrail_configs_pk PRIMARY KEY (endpoint_id, guardrail_id), CONSTRAINT fk_guardrail_configs_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, CONSTRAINT fk_guardrail_configs_guardrail_id FOREIGN KEY(guardrail_id) REFERENCES guardrails (guardrail_id) ON DELETE CASCADE
);
CREATE TABLE guardrails ( guardrail_id VARCHAR(36) NOT NULL, name VARCHAR(255) NOT NULL, scorer_id VARCHAR(36) NOT NULL, scorer_version INTEGER NOT NULL, stage VARCHAR(32) NOT NULL, action VARCHAR(32) NOT NULL, action_endpoint_id VARCHAR(36), created_by VARCHAR(255), created_at BIGINT NOT NULL, last_updated_by VARCHAR(255), last_updated_at BIGINT NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT guardrails_pk PRIMARY KEY (guardrail_id), CONSTRAINT fk_guardrails_scorer_version FOREIGN KEY(scorer_id, scorer_version) REFERENCES scorer_versions (scorer_id, scorer_version), CONSTRAINT fk_guardrails_action_endpoint_id FOREIGN KEY(action_endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE SET NULL
);
CREATE TABLE input_tags ( input_uuid VARCHAR(36) NOT NULL, name VARCHAR(255) NOT NULL, value VARCHAR(500) NOT NULL, CONSTRAINT input_tags_pk PRIMARY KEY (input_uuid, name)
);
INSERT INTO "input_tags" VALUES('12f97419696e4a5baa10da14dca3b5f3','mlflow.data.context','training');
INSERT INTO "input_tags" VALUES('bc1eb0cfda6c421aba367dfc37dd0344','mlflow.data.context','training');
INSERT INTO "input_tags" VALUES('bcde1fafec6d46e48abf4ea165331339','mlflow.data.context','training');
INSERT INTO "input_tags" VALUES('7d802e03dc804e1c978565e506dabc3b','mlflow.data.context','training');
INSERT INTO "input_tags" VALUES('dad04436c60f44f3834d98de1c113905','mlflow.data.context','training');
INSERT INTO "input_tags" VALUES('2855a04850e0480e8d763c7615f0a11a','mlflow.data.context','training');
CREATE TABLE inputs ( input_uuid VARCHAR(36) NOT NULL, source_type VARCHAR(36) NOT NULL, source_id VARCHAR(36) NOT NULL, destination_type VARCHAR(36) NOT NULL, destination_id VARCHAR(36) NOT NULL, step BIGINT DEFAULT '0' NOT NULL, CONSTRAINT inputs_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
INSERT INTO "inputs" VALUES('12f97419696e4a5baa10da14dca3b5f3','DATASET','438062d3006340608660eae9603a6b75','RUN','4a0a9a4042ac4d6bbe1616f5339c3dd5',0);
INSERT INTO "inputs" VALUES('bc1eb0cfda6c421aba367dfc37dd0344','DATASET','438062d3006340608660eae9603a6b75','RUN','b41ab2bef82847ecb1284dbb7c4add4a',0);
INSERT INTO "inputs" VALUES('bcde1fafec6d46e48abf4ea165331339','DATASET','438062d3006340608660eae9603a6b75','RUN','7bc5da4c93794277ab4b0c18d1556ae6',0);
INSERT INTO "inputs" VALUES('7d802e03dc804e1c978565e506dabc3b','DATASET','438062d3006340608660eae9603a6b75','RUN','425c1bc5f73948a5a77e2fee88c39c88',0);
INSERT INTO "inputs" VALUES('dad04436c60f44f3834d98de1c113905','DATASET','438062d3006340608660eae9603a6b75','RUN','4a932bdc0da8497ea4064cb42b50212c',0);
INSERT INTO "inputs" VALUES('2855a04850e0480e8d763c7615f0a11a','DATASET','438062d3006340608660eae9603a6b75','RUN','6fd93d7f83bc40808ffd438712638d21',0);
CREATE TABLE issue_categories ( issue_id VARCHAR(36) NOT NULL, category_hash VARCHAR(64) NOT NULL, category TEXT NOT NULL, CONSTRAINT issue_categories_pk PRIMARY KEY (issue_id, category_hash), CONSTRAINT fk_issue_categories_issue_id FOREIGN KEY(issue_id) REFERENCES issues (issue_id) ON DELETE CASCADE
);
CREATE TABLE issues ( issue_id VARCHAR(36) NOT NULL, experiment_id INTEGER NOT NULL, name VARCHAR(250) NOT NULL, description TEXT NOT NULL, status VARCHAR(50) NOT NULL, severity VARCHAR(50), root_causes TEXT, source_run_id VARCHAR(32), categories TEXT, created_timestamp BIGINT NOT NULL, last_updated_timestamp BIGINT NOT NULL, created_by VARCHAR(255), last_seen_timestamp BIGINT, last_updated_by VARCHAR(255), metadata TEXT, CONSTRAINT issues_pk PRIMARY KEY (issue_id), CONSTRAINT fk_issues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, CONSTRAINT fk_issues_source_run_id FOREIGN KEY(source_run_id) REFERENCES runs (run_uuid) ON DELETE SET NULL
);
CREATE TABLE job_locks ( lock_key VARCHAR(255) NOT NULL, job_id VARCHAR(36) NOT NULL, acquired_at BIGINT NOT NULL, CONSTRAINT job_locks_pk PRIMARY KEY (lock_key), CONSTRAINT fk_job_locks_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
CREATE TABLE "jobs" ( id VARCHAR(36) NOT NULL, creation_time BIGINT NOT NULL, job_name VARCHAR(500) NOT NULL, params TEXT NOT NULL, timeout FLOAT, status INTEGER NOT NULL, result TEXT, retry_count INTEGER NOT NULL, last_update_time BIGINT NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, status_details JSON, creator VARCHAR(255), executor_backend VARCHAR(255), lease_expires_at BIGINT, status_message TEXT, progress JSON, progress_updated_at BIGINT, token_hash VARCHAR(64), scoped_permissions JSON, next_attempt_at BIGINT, CONSTRAINT jobs_pk PRIMARY KEY (id)
);
CREATE TABLE label_schemas ( schema_id VARCHAR(36) NOT NULL, experiment_id INTEGER NOT NULL, name VARCHAR(250) NOT NULL, type VARCHAR(16) NOT NULL, instruction TEXT, enable_comment BOOLEAN DEFAULT '0' NOT NULL, input_type VARCHAR(32) NOT NULL, input_config TEXT NOT NULL, created_by VARCHAR(255), created_time BIGINT NOT NULL, last_update_time BIGINT NOT NULL, is_default BOOLEAN DEFAULT 0 NOT NULL, CONSTRAINT label_schemas_pk PRIMARY KEY (schema_id), CONSTRAINT fk_label_schemas_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, CONSTRAINT uq_label_schemas_exp_name UNIQUE (experiment_id, name)
);
CREATE TABLE "latest_metrics" ( "key" VARCHAR(250) NOT NULL, value FLOAT NOT NULL, timestamp BIGINT, step BIGINT NOT NULL, is_nan BOOLEAN NOT NULL, run_uuid VARCHAR(32) NOT NULL, CONSTRAINT latest_metric_pk PRIMARY KEY ("key", run_uuid), FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), CHECK (is_nan IN (0, 1))
);
INSERT INTO "latest_metrics" VALUES('learning/episodes',30.0,1797837298790,524,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('evaluation/energy_index',7.10947659154732463076e+01,1797837298790,524,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('evaluation/comfort_index',0.0,1797837298790,524,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('evaluation/time_error_s',2.60503086463117483617e-02,1797837298790,524,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('evaluation/score',-4.09242319569011499431e+02,1797837298790,524,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('loss/value',5.72302401065826416015e-01,1797837298790,524,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('trip_time_s',4.53091667428820841232e+01,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('time_error_s',2.60503086463117483617e-02,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('stop_error_m',9.02421845410117384744e-04,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('safe',1.0,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('punctual',1.0,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('energy_index',7.10947659154732463076e+01,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('comfort_index',0.0,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('max_speed_mps',8.25245958292941139688e+00,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('traction_kwh',2.1548495247185837087e+00,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('net_kwh',1.32857181570037896634e+00,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('shield_share',0.0,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('optimal_energy_index',6.63299637287892096537e+01,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('optimality_gap_pct',7.18348378142708,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('drawn_optimal_energy_index',6.63299637287892096537e+01,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('drawn_optimality_gap_pct',7.18348378142708,1797837298790,0,0,'4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "latest_metrics" VALUES('learning/episodes',30.0,1797837302372,962,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,962,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,962,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,962,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,962,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('loss/critic',8.6519151926040649414e-02,1797837302372,962,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('loss/actor',5.73885059356689453125e+00,1797837302372,962,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('trip_time_s',7.10598831734366740428e+01,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('time_error_s',25.7767667392009,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('stop_error_m',-1.21074695414336019894e-03,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('safe',1.0,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('punctual',0.0,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('energy_index',5.86337944742191439226e+01,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('comfort_index',0.0,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('max_speed_mps',7.44783773516075076059e+00,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('traction_kwh',1.7783141372635364874e+00,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('net_kwh',1.09775399375973,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('shield_share',7.76859504132231398765e-02,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('optimal_energy_index',1.9940925068799842279e+01,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('optimality_gap_pct',1.94037484579686349663e+02,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('drawn_optimal_energy_index',1.9940925068799842279e+01,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('drawn_optimality_gap_pct',1.94037484579686349663e+02,1797837302372,0,0,'b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "latest_metrics" VALUES('learning/episodes',30.0,1797837304944,574,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('evaluation/energy_index',7.37685449855714523445e+01,1797837304944,574,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('evaluation/comfort_index',0.0,1797837304944,574,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('evaluation/time_error_s',-4.27467015175935216575e-01,1797837304944,574,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('evaluation/score',-4.2901260191043974145e+02,1797837304944,574,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('loss/value',5.88885843753814697265e-01,1797837304944,574,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('trip_time_s',4.48556494190598371591e+01,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('time_error_s',-4.27467015175935216575e-01,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('stop_error_m',-1.43181642204126546857e-03,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('safe',1.0,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('punctual',1.0,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('energy_index',7.37685449855714523445e+01,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('comfort_index',0.0,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('max_speed_mps',8.4346524475786175401e+00,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('traction_kwh',2.23385633139242933964e+00,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('net_kwh',1.37492392451910472317e+00,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('shield_share',0.0,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('optimal_energy_index',6.90449660923794823492e+01,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('optimality_gap_pct',6.84130815108519,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('drawn_optimal_energy_index',6.90449660923794823492e+01,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('drawn_optimality_gap_pct',6.84130815108519,1797837304944,0,0,'7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "latest_metrics" VALUES('learning/episodes',32.0,1797837310797,136,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837310797,136,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('evaluation/comfort_index',0.0,1797837310797,136,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837310797,136,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837310797,136,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('trip_time_s',2.09891932630358923005e+02,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('time_error_s',1.6460881619612314353e+02,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('stop_error_m',2.41119179008819628506e-04,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('safe',1.0,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('punctual',0.0,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('energy_index',6.90133277121364407946e+00,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('comfort_index',0.0,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('max_speed_mps',2.27664313008875396349e+00,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('traction_kwh',2.46466534117154301153e-01,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('net_kwh',1.95212693050114266535e-01,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('shield_share',6.13202933985330100874e-01,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('optimal_energy_index',5.92008639014809290301e+00,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('optimality_gap_pct',1.65748659124044479535e+01,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('drawn_optimal_energy_index',5.92008639014809290301e+00,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('drawn_optimality_gap_pct',1.65748659124044479535e+01,1797837310797,0,0,'425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "latest_metrics" VALUES('learning/episodes',0.0,1797837311706,0,0,'4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "latest_metrics" VALUES('evaluation/energy_index',6.09644774777426334821e+01,1797837311706,0,0,'4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "latest_metrics" VALUES('evaluation/comfort_index',0.0,1797837311706,0,0,'4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "latest_metrics" VALUES('evaluation/time_error_s',2.37790971850970933587e+01,1797837311706,0,0,'4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "latest_metrics" VALUES('evaluation/score',-2.7708351005818162775e+03,1797837311706,0,0,'4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "latest_metrics" VALUES('learning/episodes',0.0,1797837313461,0,0,'6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "latest_metrics" VALUES('evaluation/energy_index',6.00487087063799762631e+01,1797837313461,0,0,'6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "latest_metrics" VALUES('evaluation/comfort_index',0.0,1797837313461,0,0,'6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "latest_metrics" VALUES('evaluation/time_error_s',24.5559618778803,1797837313461,0,0,'6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "latest_metrics" VALUES('evaluation/score',-2.84840251991985951469e+03,1797837313461,0,0,'6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "latest_metrics" VALUES('jobs_finished',0.0,1797837313794,0,0,'1a721841693c40ff923d89a48e3abe93');
INSERT INTO "latest_metrics" VALUES('jobs_failed',0.0,1797837313794,0,0,'1a721841693c40ff923d89a48e3abe93');
CREATE TABLE logged_model_metrics ( model_id VARCHAR(36) NOT NULL, metric_name VARCHAR(500) NOT NULL, metric_timestamp_ms BIGINT NOT NULL, metric_step BIGINT NOT NULL, metric_value FLOAT, experiment_id INTEGER NOT NULL, run_id VARCHAR(32) NOT NULL, dataset_uuid VARCHAR(36), dataset_name VARCHAR(500), dataset_digest VARCHAR(36), CONSTRAINT logged_model_metrics_pk PRIMARY KEY (model_id, metric_name, metric_timestamp_ms, metric_step, run_id), CONSTRAINT fk_logged_model_metrics_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), CONSTRAINT fk_logged_model_metrics_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE, CONSTRAINT fk_logged_model_metrics_run_id FOREIGN KEY(run_id) REFERENCES runs (run_uuid) ON DELETE CASCADE
);
CREATE TABLE logged_model_params ( model_id VARCHAR(36) NOT NULL, experiment_id INTEGER NOT NULL, param_key VARCHAR(255) NOT NULL, param_value TEXT NOT NULL, CONSTRAINT logged_model_params_pk PRIMARY KEY (model_id, param_key), CONSTRAINT fk_logged_model_params_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), CONSTRAINT fk_logged_model_params_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_model_tags ( model_id VARCHAR(36) NOT NULL, experiment_id INTEGER NOT NULL, tag_key VARCHAR(255) NOT NULL, tag_value TEXT NOT NULL, CONSTRAINT logged_model_tags_pk PRIMARY KEY (model_id, tag_key), CONSTRAINT fk_logged_model_tags_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), CONSTRAINT fk_logged_model_tags_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_models ( model_id VARCHAR(36) NOT NULL, experiment_id INTEGER NOT NULL, name VARCHAR(500) NOT NULL, artifact_location VARCHAR(1000) NOT NULL, creation_timestamp_ms BIGINT NOT NULL, last_updated_timestamp_ms BIGINT NOT NULL, status INTEGER NOT NULL, lifecycle_stage VARCHAR(32), model_type VARCHAR(500), source_run_id VARCHAR(32), status_message VARCHAR(1000), CONSTRAINT logged_models_pk PRIMARY KEY (model_id), CONSTRAINT logged_models_lifecycle_stage_check CHECK (lifecycle_stage IN ('active', 'deleted')), CONSTRAINT fk_logged_models_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE mcp_access_endpoints ( id VARCHAR(36) NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, server_name VARCHAR(256) NOT NULL, server_version VARCHAR(128), server_alias VARCHAR(256), url VARCHAR(2048) NOT NULL, transport_type VARCHAR(32) DEFAULT 'streamable-http' NOT NULL, created_by VARCHAR(256), last_updated_by VARCHAR(256), created_at BIGINT NOT NULL, last_updated_at BIGINT NOT NULL, CONSTRAINT mcp_access_endpoints_pk PRIMARY KEY (id), CONSTRAINT mcp_access_endpoints_server_fkey FOREIGN KEY(workspace, server_name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_aliases ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, name VARCHAR(256) NOT NULL, alias VARCHAR(256) NOT NULL, version VARCHAR(128) NOT NULL, CONSTRAINT mcp_server_aliases_pk PRIMARY KEY (workspace, name, alias), CONSTRAINT mcp_server_aliases_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_tags ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, name VARCHAR(256) NOT NULL, "key" VARCHAR(250) NOT NULL, value VARCHAR(5000), CONSTRAINT mcp_server_tags_pk PRIMARY KEY (workspace, name, "key"), CONSTRAINT mcp_server_tags_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_version_tags ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, name VARCHAR(256) NOT NULL, version VARCHAR(128) NOT NULL, "key" VARCHAR(250) NOT NULL, value VARCHAR(5000), CONSTRAINT mcp_server_version_tags_pk PRIMARY KEY (workspace, name, version, "key"), CONSTRAINT mcp_server_version_tags_version_fkey FOREIGN KEY(workspace, name, version) REFERENCES mcp_server_versions (workspace, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_versions ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, name VARCHAR(256) NOT NULL, version VARCHAR(128) NOT NULL, version_major INTEGER NOT NULL, version_minor INTEGER NOT NULL, version_patch INTEGER NOT NULL, version_prerelease_sort_key VARCHAR(512) NOT NULL, server_json JSON NOT NULL, status VARCHAR(20) DEFAULT 'draft' NOT NULL, tools JSON, source VARCHAR(512), connect_options JSON, created_by VARCHAR(256), last_updated_by VARCHAR(256), created_at BIGINT NOT NULL, last_updated_at BIGINT NOT NULL, CONSTRAINT mcp_server_versions_pk PRIMARY KEY (workspace, name, version), CONSTRAINT mcp_server_versions_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_servers ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, name VARCHAR(256) NOT NULL, display_name VARCHAR(256), description TEXT, icons JSON, created_by VARCHAR(256), last_updated_by VARCHAR(256), created_at BIGINT NOT NULL, last_updated_at BIGINT NOT NULL, CONSTRAINT mcp_servers_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE "metrics" ( "key" VARCHAR(250) NOT NULL, value FLOAT NOT NULL, timestamp BIGINT NOT NULL, run_uuid VARCHAR(32) NOT NULL, step BIGINT DEFAULT '0' NOT NULL, is_nan BOOLEAN DEFAULT '0' NOT NULL, CONSTRAINT metric_pk PRIMARY KEY ("key", timestamp, step, run_uuid, value, is_nan), FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), CHECK (is_nan IN (0, 1))
);
INSERT INTO "metrics" VALUES('learning/episodes',0.0,1797837295101,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.09644774777426334821e+01,1797837295101,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837295101,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',2.37790971850970933587e+01,1797837295101,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('evaluation/score',-2.7708351005818162775e+03,1797837295101,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',4.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',100,0);
INSERT INTO "metrics" VALUES('learning/episodes',10.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',200,0);
INSERT INTO "metrics" VALUES('learning/episodes',16.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',300,0);
INSERT INTO "metrics" VALUES('learning/episodes',22.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',400,0);
INSERT INTO "metrics" VALUES('learning/episodes',28.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',500,0);
INSERT INTO "metrics" VALUES('learning/episodes',30.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',524,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.46441174730457248634e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',100,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.21554254473669658392e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',200,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.12003195802036259465e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',300,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',70.8201421426851,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',400,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.04163958646939818191e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',500,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.10947659154732463076e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',524,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',100,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',200,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',300,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',400,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',500,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',524,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',2.13976565877221034392e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',100,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',2.15983286154795450784e-01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',200,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.88603633420257210673e-01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',300,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.55345610549034063296e-01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',400,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.64340439454882414338e-01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',500,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',2.60503086463117483617e-02,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',524,0);
INSERT INTO "metrics" VALUES('evaluation/score',-2.53316939404370623377e+03,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',100,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.15978533923637257881e+02,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',200,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.13116404887452176803e+02,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',300,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.0974117953345245268e+02,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',400,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.10588175407898461335e+02,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',500,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.09242319569011499431e+02,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',524,0);
INSERT INTO "metrics" VALUES('loss/value',3.52095127105712890625e+00,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',100,0);
INSERT INTO "metrics" VALUES('loss/value',3.46676921844482421875e+00,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',200,0);
INSERT INTO "metrics" VALUES('loss/value',1.61658442020416259765e+00,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',300,0);
INSERT INTO "metrics" VALUES('loss/value',2.251438140869140625e+00,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',400,0);
INSERT INTO "metrics" VALUES('loss/value',0.696164071559906,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',500,0);
INSERT INTO "metrics" VALUES('loss/value',5.72302401065826416015e-01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',524,0);
INSERT INTO "metrics" VALUES('trip_time_s',4.53091667428820841232e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('time_error_s',2.60503086463117483617e-02,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('stop_error_m',9.02421845410117384744e-04,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('safe',1.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('punctual',1.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('energy_index',7.10947659154732463076e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('comfort_index',0.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('max_speed_mps',8.25245958292941139688e+00,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('traction_kwh',2.1548495247185837087e+00,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('net_kwh',1.32857181570037896634e+00,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('shield_share',0.0,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('optimal_energy_index',6.63299637287892096537e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('optimality_gap_pct',7.18348378142708,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('drawn_optimal_energy_index',6.63299637287892096537e+01,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('drawn_optimality_gap_pct',7.18348378142708,1797837298790,'4a0a9a4042ac4d6bbe1616f5339c3dd5',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',4.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',100,0);
INSERT INTO "metrics" VALUES('learning/episodes',7.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',200,0);
INSERT INTO "metrics" VALUES('learning/episodes',10.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',300,0);
INSERT INTO "metrics" VALUES('learning/episodes',13.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',400,0);
INSERT INTO "metrics" VALUES('learning/episodes',16.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',500,0);
INSERT INTO "metrics" VALUES('learning/episodes',19.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',600,0);
INSERT INTO "metrics" VALUES('learning/episodes',22.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',700,0);
INSERT INTO "metrics" VALUES('learning/episodes',25.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',800,0);
INSERT INTO "metrics" VALUES('learning/episodes',28.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',900,0);
INSERT INTO "metrics" VALUES('learning/episodes',30.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',962,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',5.86337944742191439226e+01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',100,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',200,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',300,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',400,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',500,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',600,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',700,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',800,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',900,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',962,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',100,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',200,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',300,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',400,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',500,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',600,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',700,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',800,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',900,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',962,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',25.7767667392009,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',100,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',200,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',300,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',400,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',500,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',600,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',700,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',800,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',900,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',962,0);
INSERT INTO "metrics" VALUES('evaluation/score',-2.97029906720173858033e+03,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',100,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',200,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',300,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',400,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',500,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',600,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',700,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',800,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',900,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',962,0);
INSERT INTO "metrics" VALUES('loss/critic',7.03854799270629882812e-01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',100,0);
INSERT INTO "metrics" VALUES('loss/critic',4.78633671998977661132e-01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',200,0);
INSERT INTO "metrics" VALUES('loss/critic',2.47391432523727416992e-01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',300,0);
INSERT INTO "metrics" VALUES('loss/critic',1.10275574028491973876e-01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',400,0);
INSERT INTO "metrics" VALUES('loss/critic',1.17314204573631286621e-01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',500,0);
INSERT INTO "metrics" VALUES('loss/critic',8.96447822451591491699e-02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',600,0);
INSERT INTO "metrics" VALUES('loss/critic',5.23543097078800201416e-02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',700,0);
INSERT INTO "metrics" VALUES('loss/critic',0.0685843676328659,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',800,0);
INSERT INTO "metrics" VALUES('loss/critic',6.50114491581916809082e-02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',900,0);
INSERT INTO "metrics" VALUES('loss/critic',8.6519151926040649414e-02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',962,0);
INSERT INTO "metrics" VALUES('loss/actor',4.47748994827270507812e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',100,0);
INSERT INTO "metrics" VALUES('loss/actor',5.54605531692504882812e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',200,0);
INSERT INTO "metrics" VALUES('loss/actor',5.76126337051391601562e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',300,0);
INSERT INTO "metrics" VALUES('loss/actor',5.69965887069702148437e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',400,0);
INSERT INTO "metrics" VALUES('loss/actor',5.70747613906860351562e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',500,0);
INSERT INTO "metrics" VALUES('loss/actor',5.69299650192260742187e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',600,0);
INSERT INTO "metrics" VALUES('loss/actor',5.79406642913818359375e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',700,0);
INSERT INTO "metrics" VALUES('loss/actor',5.716068267822265625e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',800,0);
INSERT INTO "metrics" VALUES('loss/actor',5.65973901748657226562e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',900,0);
INSERT INTO "metrics" VALUES('loss/actor',5.73885059356689453125e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',962,0);
INSERT INTO "metrics" VALUES('trip_time_s',7.10598831734366740428e+01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('time_error_s',25.7767667392009,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('stop_error_m',-1.21074695414336019894e-03,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('safe',1.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('punctual',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('energy_index',5.86337944742191439226e+01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('comfort_index',0.0,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('max_speed_mps',7.44783773516075076059e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('traction_kwh',1.7783141372635364874e+00,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('net_kwh',1.09775399375973,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('shield_share',7.76859504132231398765e-02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('optimal_energy_index',1.9940925068799842279e+01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('optimality_gap_pct',1.94037484579686349663e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('drawn_optimal_energy_index',1.9940925068799842279e+01,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('drawn_optimality_gap_pct',1.94037484579686349663e+02,1797837302372,'b41ab2bef82847ecb1284dbb7c4add4a',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',4.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',100,0);
INSERT INTO "metrics" VALUES('learning/episodes',7.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',200,0);
INSERT INTO "metrics" VALUES('learning/episodes',13.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',300,0);
INSERT INTO "metrics" VALUES('learning/episodes',19.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',400,0);
INSERT INTO "metrics" VALUES('learning/episodes',25.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',500,0);
INSERT INTO "metrics" VALUES('learning/episodes',30.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',574,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',1.27426737167546775706e+02,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',100,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.37685449855714523445e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',200,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.37685449855714523445e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',300,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.37685449855714523445e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',400,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.37685449855714523445e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',500,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',7.37685449855714523445e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',574,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',1.60454756543699561532e+00,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',100,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',200,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',300,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',400,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',500,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',574,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',7.71823525136574772886e+00,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',100,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',-4.27467015175935216575e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',200,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',-4.27467015175935216575e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',300,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',-4.27467015175935216575e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',400,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',-4.27467015175935216575e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',500,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',-4.27467015175935216575e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',574,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.18943447662272592428e+03,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',100,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.2901260191043974145e+02,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',200,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.2901260191043974145e+02,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',300,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.2901260191043974145e+02,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',400,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.2901260191043974145e+02,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',500,0);
INSERT INTO "metrics" VALUES('evaluation/score',-4.2901260191043974145e+02,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',574,0);
INSERT INTO "metrics" VALUES('loss/value',2.69481444358825683593e+00,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',100,0);
INSERT INTO "metrics" VALUES('loss/value',0.515835702419281,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',200,0);
INSERT INTO "metrics" VALUES('loss/value',3.35164159536361694335e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',300,0);
INSERT INTO "metrics" VALUES('loss/value',9.24321040511131286621e-02,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',400,0);
INSERT INTO "metrics" VALUES('loss/value',3.87061834335327148437e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',500,0);
INSERT INTO "metrics" VALUES('loss/value',5.88885843753814697265e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',574,0);
INSERT INTO "metrics" VALUES('trip_time_s',4.48556494190598371591e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('time_error_s',-4.27467015175935216575e-01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('stop_error_m',-1.43181642204126546857e-03,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('safe',1.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('punctual',1.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('energy_index',7.37685449855714523445e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('comfort_index',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('max_speed_mps',8.4346524475786175401e+00,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('traction_kwh',2.23385633139242933964e+00,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('net_kwh',1.37492392451910472317e+00,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('shield_share',0.0,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('optimal_energy_index',6.90449660923794823492e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('optimality_gap_pct',6.84130815108519,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('drawn_optimal_energy_index',6.90449660923794823492e+01,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('drawn_optimality_gap_pct',6.84130815108519,1797837304944,'7bc5da4c93794277ab4b0c18d1556ae6',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',0.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',16.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',128,0);
INSERT INTO "metrics" VALUES('learning/episodes',32.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',136,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',128,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.77092796507364,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',136,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',128,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',136,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',128,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',1.65810279915222565701e+02,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',136,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',128,0);
INSERT INTO "metrics" VALUES('evaluation/score',-1.69669082121577157523e+04,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',136,0);
INSERT INTO "metrics" VALUES('trip_time_s',2.09891932630358923005e+02,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('time_error_s',1.6460881619612314353e+02,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('stop_error_m',2.41119179008819628506e-04,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('safe',1.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('punctual',0.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('energy_index',6.90133277121364407946e+00,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('comfort_index',0.0,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('max_speed_mps',2.27664313008875396349e+00,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('traction_kwh',2.46466534117154301153e-01,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('net_kwh',1.95212693050114266535e-01,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('shield_share',6.13202933985330100874e-01,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('optimal_energy_index',5.92008639014809290301e+00,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('optimality_gap_pct',1.65748659124044479535e+01,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('drawn_optimal_energy_index',5.92008639014809290301e+00,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('drawn_optimality_gap_pct',1.65748659124044479535e+01,1797837310797,'425c1bc5f73948a5a77e2fee88c39c88',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',0.0,1797837311706,'4a932bdc0da8497ea4064cb42b50212c',0,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.09644774777426334821e+01,1797837311706,'4a932bdc0da8497ea4064cb42b50212c',0,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837311706,'4a932bdc0da8497ea4064cb42b50212c',0,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',2.37790971850970933587e+01,1797837311706,'4a932bdc0da8497ea4064cb42b50212c',0,0);
INSERT INTO "metrics" VALUES('evaluation/score',-2.7708351005818162775e+03,1797837311706,'4a932bdc0da8497ea4064cb42b50212c',0,0);
INSERT INTO "metrics" VALUES('learning/episodes',0.0,1797837313461,'6fd93d7f83bc40808ffd438712638d21',0,0);
INSERT INTO "metrics" VALUES('evaluation/energy_index',6.00487087063799762631e+01,1797837313461,'6fd93d7f83bc40808ffd438712638d21',0,0);
INSERT INTO "metrics" VALUES('evaluation/comfort_index',0.0,1797837313461,'6fd93d7f83bc40808ffd438712638d21',0,0);
INSERT INTO "metrics" VALUES('evaluation/time_error_s',24.5559618778803,1797837313461,'6fd93d7f83bc40808ffd438712638d21',0,0);
INSERT INTO "metrics" VALUES('evaluation/score',-2.84840251991985951469e+03,1797837313461,'6fd93d7f83bc40808ffd438712638d21',0,0);
INSERT INTO "metrics" VALUES('jobs_finished',0.0,1797837313794,'1a721841693c40ff923d89a48e3abe93',0,0);
INSERT INTO "metrics" VALUES('jobs_failed',0.0,1797837313794,'1a721841693c40ff923d89a48e3abe93',0,0);
CREATE TABLE "model_definitions" ( model_definition_id VARCHAR(36) NOT NULL, name VARCHAR(255) NOT NULL, secret_id VARCHAR(36), provider VARCHAR(64) NOT NULL, model_name VARCHAR(256) NOT NULL, created_by VARCHAR(255), created_at BIGINT NOT NULL, last_updated_by VARCHAR(255), last_updated_at BIGINT NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT model_definitions_pk PRIMARY KEY (model_definition_id), CONSTRAINT fk_model_definitions_secret_id FOREIGN KEY(secret_id) REFERENCES secrets (secret_id) ON DELETE SET NULL, CONSTRAINT uq_model_definitions_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE "model_version_tags" ( "key" VARCHAR(250) NOT NULL, value TEXT, name VARCHAR(256) NOT NULL, version INTEGER NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT model_version_tag_pk PRIMARY KEY (workspace, "key", name, version), CONSTRAINT fk_model_version_tags_model_versions FOREIGN KEY(workspace, name, version) REFERENCES model_versions (workspace, name, version) ON UPDATE CASCADE
);
CREATE TABLE "model_versions" ( name VARCHAR(256) NOT NULL, version INTEGER NOT NULL, creation_time BIGINT, last_updated_time BIGINT, description VARCHAR(5000), user_id VARCHAR(256), current_stage VARCHAR(20), source VARCHAR(500), run_id VARCHAR(32), status VARCHAR(20), status_message VARCHAR(500), run_link VARCHAR(500), storage_location VARCHAR(500), workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT model_version_pk PRIMARY KEY (workspace, name, version), CONSTRAINT fk_model_versions_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE online_scoring_configs ( online_scoring_config_id VARCHAR(36) NOT NULL, scorer_id VARCHAR(36) NOT NULL, sample_rate FLOAT NOT NULL, experiment_id INTEGER NOT NULL, filter_string TEXT, CONSTRAINT online_scoring_config_pk PRIMARY KEY (online_scoring_config_id), CONSTRAINT fk_online_scoring_configs_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE, CONSTRAINT fk_online_scoring_configs_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
CREATE TABLE "params" ( "key" VARCHAR(250) NOT NULL, value VARCHAR(8000) NOT NULL, run_uuid VARCHAR(32) NOT NULL, CONSTRAINT param_pk PRIMARY KEY ("key", run_uuid), FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "params" VALUES('seed','0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('output_dir','ston','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('device','cpu','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('metric','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('experiment_name','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('reward.energy','0.13','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('reward.late','30','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('reward.comfort','10','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('reward.arrival','400','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('reward.time_error','70','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.name','cruise','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.disturbance.brake_gain','1.0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.disturbance.traction_gain','1.0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.disturbance.resistance_scale','1.0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.disturbance.noise_mps2','0.0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.runs','1','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.shield_margin','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.retime_at_s','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.retime_by_s','0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.stop_at_stations','False','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.share_slack','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.observation','full','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.shaping','True','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('task.edition','1','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.name','ston','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.episodes','30','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.settling_updates','2000','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.patience','600','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.least_gain','0.2','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.attempts','3','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.hidden_units','[8]','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.activation','relu','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.first_action','0.45','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.saturation','1.1','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.value_first','100','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.environments','2','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.updates_per_step','1','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.batch_size','32','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.replay_size','200','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.learning_rate','0.003','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.final_rate_scale','0.1','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.discount','0.2','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.reward_knee','0.02','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.target_rate','0.02','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.exploration','0.25','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.final_exploration','0.06','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.noise_memory','0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('algo.evaluate_every','100','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.name','file','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.path','{ROOT}/line.csv','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.from_stop','0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.to_stop','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.trip_time_s','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.slack_pct','15','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.timetable','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.dwell_s','0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.timing_points','[]','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.neutral_sections_m','[]','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.id','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.columns','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.position_unit','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.gradient_unit','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('section.named_stops','True','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.name','dkz32','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.mass_kg','199000','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.rotating_mass_factor','0.06','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.length_m','0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.max_traction_mps2','0.6','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.max_braking_mps2','1.0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.max_traction_power_kw','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.resistance_n_per_kn','[1.244, 0.0145, 0.000136]','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.load_kg','0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.auxiliary_kw','0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.max_speed_kmh','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.traction_curve_kn','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.braking_curve_kn','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.regeneration_curve_kn','None','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.traction_dead_time_s','1.0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.traction_lag_s','0.4','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.braking_dead_time_s','0.8','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.braking_lag_s','0.4','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.traction_efficiency','0.85','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.regeneration_efficiency','0.6','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('train.vehicles','[[33000, 0.1, 0], [35000, 0, 0.15], [28000, 0.1, 0], [35000, 0, 0.15], [35000, 0, 0.15], [33000, 0.1, 0]]','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "params" VALUES('seed','0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('output_dir','stod','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('device','cpu','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('metric','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('experiment_name','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('reward.energy','0.13','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('reward.late','30','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('reward.comfort','10','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('reward.arrival','400','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('reward.time_error','70','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.name','cruise','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.disturbance.brake_gain','1.0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.disturbance.traction_gain','1.0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.disturbance.resistance_scale','1.0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.disturbance.noise_mps2','0.0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.runs','1','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.shield_margin','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.retime_at_s','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.retime_by_s','0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.stop_at_stations','False','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.share_slack','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.observation','full','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.shaping','True','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('task.edition','1','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.name','stod','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.episodes','30','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.settling_updates','2500','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.patience','700','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.least_gain','0.2','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.attempts','3','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.hidden_units','[8]','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.activation','relu','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.first_action','0.45','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.saturation','1.0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.environments','2','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.updates_per_step','1','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.batch_size','32','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.replay_size','200','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.learning_rate','0.001','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.final_rate_scale','0.1','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.discount','0.2','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.reward_knee','0.02','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.target_rate','0.02','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.exploration','0.35','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.final_exploration','0.12','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.noise_memory','0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.evaluate_every','100','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.critic_learning_rate','0.003','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('algo.actor_every','2','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.name','file','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.path','{ROOT}/line.csv','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.from_stop','0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.to_stop','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.trip_time_s','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.slack_pct','15','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.timetable','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.dwell_s','0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.timing_points','[]','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.neutral_sections_m','[]','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.id','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.columns','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.position_unit','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.gradient_unit','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('section.named_stops','True','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.name','dkz32','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.mass_kg','199000','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.rotating_mass_factor','0.06','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.length_m','0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.max_traction_mps2','0.6','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.max_braking_mps2','1.0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.max_traction_power_kw','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.resistance_n_per_kn','[1.244, 0.0145, 0.000136]','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.load_kg','0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.auxiliary_kw','0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.max_speed_kmh','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.traction_curve_kn','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.braking_curve_kn','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.regeneration_curve_kn','None','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.traction_dead_time_s','1.0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.traction_lag_s','0.4','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.braking_dead_time_s','0.8','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.braking_lag_s','0.4','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.traction_efficiency','0.85','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.regeneration_efficiency','0.6','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('train.vehicles','[[33000, 0.1, 0], [35000, 0, 0.15], [28000, 0.1, 0], [35000, 0, 0.15], [35000, 0, 0.15], [33000, 0.1, 0]]','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "params" VALUES('seed','0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('output_dir','itor','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('device','cpu','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('metric','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('experiment_name','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('reward.energy','0.13','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('reward.late','30','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('reward.comfort','10','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('reward.arrival','400','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('reward.time_error','70','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.name','cruise','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.disturbance.brake_gain','1.0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.disturbance.traction_gain','1.0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.disturbance.resistance_scale','1.0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.disturbance.noise_mps2','0.0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.runs','1','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.shield_margin','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.retime_at_s','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.retime_by_s','0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.stop_at_stations','False','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.share_slack','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.observation','full','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.shaping','True','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('task.edition','1','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.name','itor','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.episodes','30','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.settling_updates','2000','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.patience','600','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.least_gain','0.2','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.attempts','3','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.hidden_units','[8]','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.activation','relu','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.environments','2','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.updates_per_step','1','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.batch_size','32','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.replay_size','200','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.learning_rate','0.001','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.final_rate_scale','0.1','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.discount','0.2','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.reward_knee','0.02','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.target_rate','0.02','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.exploration','0.1','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.final_exploration','0.01','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.evaluate_every','100','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.notches','[-1, -0.15, 0, 0.1, 0.3, 1]','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('algo.abrupt_notches','[1]','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.name','file','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.path','{ROOT}/line.csv','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.from_stop','0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.to_stop','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.trip_time_s','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.slack_pct','15','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.timetable','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.dwell_s','0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.timing_points','[]','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.neutral_sections_m','[]','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.id','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.columns','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.position_unit','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.gradient_unit','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('section.named_stops','True','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.name','dkz32','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.mass_kg','199000','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.rotating_mass_factor','0.06','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.length_m','0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.max_traction_mps2','0.6','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.max_braking_mps2','1.0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.max_traction_power_kw','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.resistance_n_per_kn','[1.244, 0.0145, 0.000136]','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.load_kg','0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.auxiliary_kw','0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.max_speed_kmh','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.traction_curve_kn','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.braking_curve_kn','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.regeneration_curve_kn','None','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.traction_dead_time_s','1.0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.traction_lag_s','0.4','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.braking_dead_time_s','0.8','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.braking_lag_s','0.4','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.traction_efficiency','0.85','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.regeneration_efficiency','0.6','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('train.vehicles','[[33000, 0.1, 0], [35000, 0, 0.15], [28000, 0.1, 0], [35000, 0, 0.15], [35000, 0, 0.15], [33000, 0.1, 0]]','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "params" VALUES('seed','0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('output_dir','ppo','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('device','cpu','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('metric','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('experiment_name','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('reward.energy','0.13','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('reward.late','30','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('reward.comfort','10','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('reward.arrival','400','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('reward.time_error','70','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.name','cruise','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.disturbance.brake_gain','1.0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.disturbance.traction_gain','1.0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.disturbance.resistance_scale','1.0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.disturbance.noise_mps2','0.0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.runs','1','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.shield_margin','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.retime_at_s','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.retime_by_s','0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.stop_at_stations','False','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.share_slack','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.observation','full','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.shaping','True','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('task.edition','1','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.name','ppo','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.episodes','30','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.settling_updates','4000','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.patience','600','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.least_gain','0.2','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.hidden_units','[8]','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.activation','relu','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.environments','16','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.batch_size','128','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.learning_rate','0.002','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.final_rate_scale','0.1','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.discount','0.2','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.reward_knee','0.02','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.evaluate_every','128','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.rollout_steps','32','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.epochs','8','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('algo.exploration','0.3','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.name','file','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.path','{ROOT}/line.csv','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.from_stop','0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.to_stop','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.trip_time_s','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.slack_pct','15','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.timetable','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.dwell_s','0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.timing_points','[]','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.neutral_sections_m','[]','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.id','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.columns','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.position_unit','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.gradient_unit','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('section.named_stops','True','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.name','dkz32','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.mass_kg','199000','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.rotating_mass_factor','0.06','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.length_m','0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.max_traction_mps2','0.6','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.max_braking_mps2','1.0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.max_traction_power_kw','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.resistance_n_per_kn','[1.244, 0.0145, 0.000136]','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.load_kg','0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.auxiliary_kw','0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.max_speed_kmh','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.traction_curve_kn','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.braking_curve_kn','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.regeneration_curve_kn','None','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.traction_dead_time_s','1.0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.traction_lag_s','0.4','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.braking_dead_time_s','0.8','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.braking_lag_s','0.4','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.traction_efficiency','0.85','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.regeneration_efficiency','0.6','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('train.vehicles','[[33000, 0.1, 0], [35000, 0, 0.15], [28000, 0.1, 0], [35000, 0, 0.15], [35000, 0, 0.15], [33000, 0.1, 0]]','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "params" VALUES('seed','0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('output_dir','stopped_ston','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('device','cpu','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('metric','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('experiment_name','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('reward.energy','0.13','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('reward.late','30','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('reward.comfort','10','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('reward.arrival','400','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('reward.time_error','70','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.name','cruise','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.disturbance.brake_gain','1.0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.disturbance.traction_gain','1.0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.disturbance.resistance_scale','1.0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.disturbance.noise_mps2','0.0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.runs','1','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.shield_margin','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.retime_at_s','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.retime_by_s','0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.stop_at_stations','False','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.share_slack','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.observation','full','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.shaping','True','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('task.edition','1','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.name','ston','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.episodes','30','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.settling_updates','2000','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.patience','600','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.least_gain','0.2','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.attempts','3','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.hidden_units','[8]','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.activation','relu','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.first_action','0.45','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.saturation','1.1','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.value_first','100','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.environments','2','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.updates_per_step','1','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.batch_size','32','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.replay_size','200','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.learning_rate','0.003','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.final_rate_scale','0.1','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.discount','0.2','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.reward_knee','0.02','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.target_rate','0.02','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.exploration','0.25','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.final_exploration','0.06','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.noise_memory','0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('algo.evaluate_every','100','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.name','file','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.path','{ROOT}/line.csv','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.from_stop','0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.to_stop','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.trip_time_s','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.slack_pct','15','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.timetable','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.dwell_s','0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.timing_points','[]','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.neutral_sections_m','[]','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.id','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.columns','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.position_unit','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.gradient_unit','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('section.named_stops','True','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.name','dkz32','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.mass_kg','199000','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.rotating_mass_factor','0.06','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.length_m','0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.max_traction_mps2','0.6','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.max_braking_mps2','1.0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.max_traction_power_kw','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.resistance_n_per_kn','[1.244, 0.0145, 0.000136]','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.load_kg','0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.auxiliary_kw','0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.max_speed_kmh','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.traction_curve_kn','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.braking_curve_kn','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.regeneration_curve_kn','None','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.traction_dead_time_s','1.0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.traction_lag_s','0.4','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.braking_dead_time_s','0.8','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.braking_lag_s','0.4','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.traction_efficiency','0.85','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.regeneration_efficiency','0.6','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('train.vehicles','[[33000, 0.1, 0], [35000, 0, 0.15], [28000, 0.1, 0], [35000, 0, 0.15], [35000, 0, 0.15], [33000, 0.1, 0]]','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "params" VALUES('seed','0,1','1a721841693c40ff923d89a48e3abe93');
INSERT INTO "params" VALUES('seed','0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('output_dir','{ROOT}/stopped_ston_sweep/0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('device','cpu','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('metric','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('experiment_name','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('reward.energy','0.13','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('reward.late','30','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('reward.comfort','10','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('reward.arrival','400','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('reward.time_error','70','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.name','cruise','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.disturbance.brake_gain','1.0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.disturbance.traction_gain','1.0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.disturbance.resistance_scale','1.0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.disturbance.noise_mps2','0.0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.runs','1','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.shield_margin','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.retime_at_s','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.retime_by_s','0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.stop_at_stations','False','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.share_slack','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.observation','full','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.shaping','True','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('task.edition','1','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.name','ston','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.episodes','16','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.settling_updates','2000','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.patience','600','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.least_gain','0.2','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.attempts','3','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.hidden_units','[4]','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.activation','relu','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.first_action','0.45','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.saturation','1.1','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.value_first','100','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.environments','16','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.updates_per_step','1','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.batch_size','128','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.replay_size','20000','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.learning_rate','0.003','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.final_rate_scale','0.1','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.discount','0.2','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.reward_knee','0.02','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.target_rate','0.02','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.exploration','0.25','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.final_exploration','0.06','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.noise_memory','0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('algo.evaluate_every','100','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.name','file','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.path','{ROOT}/line.csv','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.from_stop','0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.to_stop','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.trip_time_s','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.slack_pct','15','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.timetable','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.dwell_s','0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.timing_points','[]','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.neutral_sections_m','[]','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.id','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.columns','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.position_unit','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.gradient_unit','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('section.named_stops','True','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.name','dkz32','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.mass_kg','199000','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.rotating_mass_factor','0.06','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.length_m','0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.max_traction_mps2','0.6','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.max_braking_mps2','1.0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.max_traction_power_kw','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.resistance_n_per_kn','[1.244, 0.0145, 0.000136]','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.load_kg','0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.auxiliary_kw','0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.max_speed_kmh','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.traction_curve_kn','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.braking_curve_kn','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.regeneration_curve_kn','None','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.traction_dead_time_s','1.0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.traction_lag_s','0.4','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.braking_dead_time_s','0.8','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.braking_lag_s','0.4','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.traction_efficiency','0.85','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.regeneration_efficiency','0.6','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "params" VALUES('train.vehicles','[[33000, 0.1, 0], [35000, 0, 0.15], [28000, 0.1, 0], [35000, 0, 0.15], [35000, 0, 0.15], [33000, 0.1, 0]]','6fd93d7f83bc40808ffd438712638d21');
CREATE TABLE "registered_model_aliases" ( alias VARCHAR(256) NOT NULL, version INTEGER NOT NULL, name VARCHAR(256) NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT registered_model_alias_pk PRIMARY KEY (workspace, name, alias), CONSTRAINT fk_registered_model_aliases_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "registered_model_tags" ( "key" VARCHAR(250) NOT NULL, value VARCHAR(5000), name VARCHAR(256) NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT registered_model_tag_pk PRIMARY KEY (workspace, "key", name), CONSTRAINT fk_registered_model_tags_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE "registered_models" ( name VARCHAR(256) NOT NULL, creation_time BIGINT, last_updated_time BIGINT, description VARCHAR(5000), workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT registered_model_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE review_queue_items ( queue_id VARCHAR(36) NOT NULL, item_type VARCHAR(16) NOT NULL, item_id VARCHAR(50) NOT NULL, status VARCHAR(16) NOT NULL, completed_by VARCHAR(250), completed_time_ms BIGINT, creation_time_ms BIGINT NOT NULL, last_update_time_ms BIGINT NOT NULL, CONSTRAINT review_queue_items_pk PRIMARY KEY (queue_id, item_id), CONSTRAINT fk_review_queue_items_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_label_schemas ( queue_id VARCHAR(36) NOT NULL, schema_id VARCHAR(36) NOT NULL, CONSTRAINT review_queue_label_schemas_pk PRIMARY KEY (queue_id, schema_id), CONSTRAINT fk_review_queue_label_schemas_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_users ( queue_id VARCHAR(36) NOT NULL, user_id VARCHAR(250) NOT NULL, CONSTRAINT review_queue_users_pk PRIMARY KEY (queue_id, user_id), CONSTRAINT fk_review_queue_users_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queues ( queue_id VARCHAR(36) NOT NULL, experiment_id INTEGER NOT NULL, name VARCHAR(250) NOT NULL, queue_type VARCHAR(16) NOT NULL, created_by VARCHAR(255), creation_time_ms BIGINT NOT NULL, last_update_time_ms BIGINT NOT NULL, name_key VARCHAR(250) NOT NULL, CONSTRAINT review_queues_pk PRIMARY KEY (queue_id), CONSTRAINT fk_review_queues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, CONSTRAINT uq_review_queues_experiment_name_key UNIQUE (experiment_id, name_key)
);
CREATE TABLE "runs" ( run_uuid VARCHAR(32) NOT NULL, name VARCHAR(250), source_type VARCHAR(20), source_name VARCHAR(500), entry_point_name VARCHAR(50), user_id VARCHAR(256), status VARCHAR(9), start_time BIGINT, end_time BIGINT, source_version VARCHAR(50), lifecycle_stage VARCHAR(20), artifact_uri VARCHAR(200), experiment_id INTEGER, deleted_time BIGINT, CONSTRAINT run_pk PRIMARY KEY (run_uuid), CONSTRAINT source_type CHECK (source_type IN ('NOTEBOOK', 'JOB', 'LOCAL', 'UNKNOWN', 'PROJECT')), CONSTRAINT runs_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), CHECK (status IN ('SCHEDULED', 'FAILED', 'FINISHED', 'RUNNING', 'KILLED'))
);
INSERT INTO "runs" VALUES('4a0a9a4042ac4d6bbe1616f5339c3dd5','ston line seed=0','UNKNOWN','','','unknown','FINISHED',1797837283282,1797837298789,'','active','file://{ROOT}/outputs/mlartifacts/cruise/4a0a9a4042ac4d6bbe1616f5339c3dd5/artifacts',1,NULL);
INSERT INTO "runs" VALUES('b41ab2bef82847ecb1284dbb7c4add4a','stod line seed=0','UNKNOWN','','','unknown','FINISHED',1797837299147,1797837302364,'','active','file://{ROOT}/outputs/mlartifacts/cruise/b41ab2bef82847ecb1284dbb7c4add4a/artifacts',1,NULL);
INSERT INTO "runs" VALUES('7bc5da4c93794277ab4b0c18d1556ae6','itor line seed=0','UNKNOWN','','','unknown','FINISHED',1797837302807,1797837304936,'','active','file://{ROOT}/outputs/mlartifacts/cruise/7bc5da4c93794277ab4b0c18d1556ae6/artifacts',1,NULL);
INSERT INTO "runs" VALUES('425c1bc5f73948a5a77e2fee88c39c88','ppo line seed=0','UNKNOWN','','','unknown','FINISHED',1797837305175,1797837310788,'','active','file://{ROOT}/outputs/mlartifacts/cruise/425c1bc5f73948a5a77e2fee88c39c88/artifacts',1,NULL);
INSERT INTO "runs" VALUES('4a932bdc0da8497ea4064cb42b50212c','ston line seed=0','UNKNOWN','','','unknown','KILLED',1797837311266,1797837311705,'','active','file://{ROOT}/outputs/mlartifacts/cruise/4a932bdc0da8497ea4064cb42b50212c/artifacts',1,NULL);
INSERT INTO "runs" VALUES('1a721841693c40ff923d89a48e3abe93','sweep seed (ston)','UNKNOWN','','','unknown','KILLED',1797837312147,1797837313774,'','active','file://{ROOT}/outputs/mlartifacts/cruise/1a721841693c40ff923d89a48e3abe93/artifacts',1,NULL);
INSERT INTO "runs" VALUES('6fd93d7f83bc40808ffd438712638d21','seed=0','UNKNOWN','','','unknown','KILLED',1797837313136,1797837313445,'','active','file://{ROOT}/outputs/mlartifacts/cruise/6fd93d7f83bc40808ffd438712638d21/artifacts',1,NULL);
CREATE TABLE scheduler_leases ( lease_key VARCHAR(255) NOT NULL, acquired_at BIGINT NOT NULL, ttl_seconds INTEGER NOT NULL, CONSTRAINT scheduler_leases_pk PRIMARY KEY (lease_key)
);
CREATE TABLE scorer_versions ( scorer_id VARCHAR(36) NOT NULL, scorer_version INTEGER NOT NULL, serialized_scorer TEXT NOT NULL, creation_time BIGINT, CONSTRAINT scorer_version_pk PRIMARY KEY (scorer_id, scorer_version), CONSTRAINT fk_scorer_versions_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE
);
CREATE TABLE scorers ( experiment_id INTEGER NOT NULL, scorer_name VARCHAR(256) NOT NULL, scorer_id VARCHAR(36) NOT NULL, CONSTRAINT scorer_pk PRIMARY KEY (scorer_id), CONSTRAINT fk_scorers_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE "secrets" ( secret_id VARCHAR(36) NOT NULL, secret_name VARCHAR(255) NOT NULL, encrypted_value BLOB NOT NULL, wrapped_dek BLOB NOT NULL, kek_version INTEGER NOT NULL, masked_value VARCHAR(500) NOT NULL, provider VARCHAR(64), auth_config TEXT, description TEXT, created_by VARCHAR(255), created_at BIGINT NOT NULL, last_updated_by VARCHAR(255), last_updated_at BIGINT NOT NULL, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT secrets_pk PRIMARY KEY (secret_id), CONSTRAINT uq_secrets_workspace_secret_name UNIQUE (workspace, secret_name)
);
CREATE TABLE skill_aliases ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, organization VARCHAR(64) DEFAULT '' NOT NULL, name VARCHAR(128) NOT NULL, alias VARCHAR(256) NOT NULL, version INTEGER NOT NULL, CONSTRAINT skill_aliases_pk PRIMARY KEY (workspace, organization, name, alias), CONSTRAINT skill_aliases_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_tags ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, organization VARCHAR(64) DEFAULT '' NOT NULL, name VARCHAR(128) NOT NULL, "key" VARCHAR(250) NOT NULL, value TEXT, CONSTRAINT skill_tags_pk PRIMARY KEY (workspace, organization, name, "key"), CONSTRAINT skill_tags_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_version_tags ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, organization VARCHAR(64) DEFAULT '' NOT NULL, name VARCHAR(128) NOT NULL, version INTEGER NOT NULL, "key" VARCHAR(250) NOT NULL, value TEXT, CONSTRAINT skill_version_tags_pk PRIMARY KEY (workspace, organization, name, version, "key"), CONSTRAINT skill_version_tags_version_fkey FOREIGN KEY(workspace, organization, name, version) REFERENCES skill_versions (workspace, organization, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_versions ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, organization VARCHAR(64) DEFAULT '' NOT NULL, name VARCHAR(128) NOT NULL, version INTEGER NOT NULL, source_type VARCHAR(20), source VARCHAR(2048), ref VARCHAR(2048), subpath VARCHAR(2048), digest VARCHAR(64), status VARCHAR(20) DEFAULT 'active' NOT NULL, created_by VARCHAR(256), last_updated_by VARCHAR(256), created_at BIGINT NOT NULL, last_updated_at BIGINT NOT NULL, CONSTRAINT skill_versions_pk PRIMARY KEY (workspace, organization, name, version), CONSTRAINT skill_versions_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skills ( workspace VARCHAR(63) DEFAULT 'default' NOT NULL, organization VARCHAR(64) DEFAULT '' NOT NULL, name VARCHAR(128) NOT NULL, description TEXT, icons JSON, search_text TEXT, created_by VARCHAR(256), last_updated_by VARCHAR(256), created_at BIGINT NOT NULL, last_updated_at BIGINT NOT NULL, CONSTRAINT skills_pk PRIMARY KEY (workspace, organization, name)
);
CREATE TABLE span_metrics ( trace_id VARCHAR(50) NOT NULL, span_id VARCHAR(50) NOT NULL, "key" VARCHAR(250) NOT NULL, value FLOAT, CONSTRAINT span_metrics_pk PRIMARY KEY (trace_id, span_id, "key"), CONSTRAINT fk_span_metrics_span FOREIGN KEY(trace_id, span_id) REFERENCES spans (trace_id, span_id) ON DELETE CASCADE
);
CREATE TABLE "spans" ( trace_id VARCHAR(50) NOT NULL, experiment_id INTEGER NOT NULL, span_id VARCHAR(50) NOT NULL, parent_span_id VARCHAR(50), name TEXT, type VARCHAR(500), status VARCHAR(50) NOT NULL, start_time_unix_nano BIGINT NOT NULL, end_time_unix_nano BIGINT, duration_ns BIGINT GENERATED ALWAYS AS (end_time_unix_nano - start_time_unix_nano) STORED, content TEXT NOT NULL, input_cost FLOAT, output_cost FLOAT, total_cost FLOAT, model_name VARCHAR(500), model_provider VARCHAR(500), CONSTRAINT spans_pk PRIMARY KEY (trace_id, span_id), CONSTRAINT fk_spans_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), CONSTRAINT fk_spans_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE sql_assessment_daily_rollups ( id INTEGER NOT NULL, experiment_id INTEGER NOT NULL, rollup_day DATE NOT NULL, metric_name VARCHAR(250) NOT NULL, grouping_set VARCHAR(50) NOT NULL, sample_count BIGINT NOT NULL, sum_value FLOAT, min_value FLOAT, max_value FLOAT, CONSTRAINT sql_assessment_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_span_cost_daily_rollups ( id INTEGER NOT NULL, experiment_id INTEGER NOT NULL, rollup_day DATE NOT NULL, metric_name VARCHAR(250) NOT NULL, grouping_set VARCHAR(50) NOT NULL, model_name VARCHAR(500), model_provider VARCHAR(500), sample_count BIGINT NOT NULL, sum_value FLOAT, min_value FLOAT, max_value FLOAT, CONSTRAINT sql_span_cost_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_metric_daily_rollups ( id INTEGER NOT NULL, experiment_id INTEGER NOT NULL, rollup_day DATE NOT NULL, metric_name VARCHAR(250) NOT NULL, grouping_set VARCHAR(50) NOT NULL, trace_status VARCHAR(50), sample_count BIGINT NOT NULL, sum_value FLOAT, min_value FLOAT, max_value FLOAT, p50_value FLOAT, p90_value FLOAT, p99_value FLOAT, CONSTRAINT sql_trace_metric_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_rollup_rebuild_queue ( experiment_id INTEGER NOT NULL, rollup_day DATE NOT NULL, rollup_family VARCHAR(50) NOT NULL, CONSTRAINT sql_trace_rollup_rebuild_queue_pk PRIMARY KEY (experiment_id, rollup_day, rollup_family)
);
CREATE TABLE "tags" ( "key" VARCHAR(250) NOT NULL, value VARCHAR(8000), run_uuid VARCHAR(32) NOT NULL, CONSTRAINT tag_pk PRIMARY KEY ("key", run_uuid), FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "tags" VALUES('trainctl.folder','{ROOT}/ston','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "tags" VALUES('trainctl.format_version','2','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "tags" VALUES('trainctl.command','trainctl train algo=ston section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.replay_size=200 algo.batch_size=32 algo.environments=2 algo.episodes=30 output_dir=ston','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "tags" VALUES('mlflow.source.name','trainctl train','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "tags" VALUES('mlflow.runName','ston line seed=0','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "tags" VALUES('mlflow.note.content','Trained **ston** for cruise on **line**, with the train dkz32.

energy_index **71.09**, comfort_index **0.000**, time_error_s **0.026**, trip_time_s **45.31**, optimality_gap_pct **7.183**, safe **1**

    trainctl train algo=ston section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.replay_size=200 algo.batch_size=32 algo.environments=2 algo.episodes=30 output_dir=ston','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "tags" VALUES('trainctl.concerns','none','4a0a9a4042ac4d6bbe1616f5339c3dd5');
INSERT INTO "tags" VALUES('trainctl.folder','{ROOT}/stod','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "tags" VALUES('trainctl.format_version','2','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "tags" VALUES('trainctl.command','trainctl train algo=stod section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.replay_size=200 algo.batch_size=32 algo.environments=2 algo.episodes=30 output_dir=stod','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "tags" VALUES('mlflow.source.name','trainctl train','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "tags" VALUES('mlflow.runName','stod line seed=0','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "tags" VALUES('mlflow.note.content','Trained **stod** for cruise on **line**, with the train dkz32.

energy_index **58.63**, comfort_index **0.000**, time_error_s **25.78**, trip_time_s **71.06**, optimality_gap_pct **194.04**, safe **1**

**Warning:** the train arrived 25.8 s late. Unless reward.&#42; asks for that, try another seed or a larger algo.patience&#59; compare with algo=mpc.

**Warning:** the run used 194% more energy than the bound. Unless reward.&#42; asks for that, try another seed or a larger algo.patience&#59; compare with algo=mpc.

    trainctl train algo=stod section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.replay_size=200 algo.batch_size=32 algo.environments=2 algo.episodes=30 output_dir=stod','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "tags" VALUES('trainctl.concerns','off_time,wasteful','b41ab2bef82847ecb1284dbb7c4add4a');
INSERT INTO "tags" VALUES('trainctl.folder','{ROOT}/itor','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "tags" VALUES('trainctl.format_version','2','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "tags" VALUES('trainctl.command','trainctl train algo=itor section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.replay_size=200 algo.batch_size=32 algo.environments=2 algo.episodes=30 output_dir=itor','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "tags" VALUES('mlflow.source.name','trainctl train','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "tags" VALUES('mlflow.runName','itor line seed=0','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "tags" VALUES('mlflow.note.content','Trained **itor** for cruise on **line**, with the train dkz32.

energy_index **73.77**, comfort_index **0.000**, time_error_s **-0.427**, trip_time_s **44.86**, optimality_gap_pct **6.841**, safe **1**

    trainctl train algo=itor section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.replay_size=200 algo.batch_size=32 algo.environments=2 algo.episodes=30 output_dir=itor','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "tags" VALUES('trainctl.concerns','none','7bc5da4c93794277ab4b0c18d1556ae6');
INSERT INTO "tags" VALUES('trainctl.folder','{ROOT}/ppo','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "tags" VALUES('trainctl.format_version','2','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "tags" VALUES('trainctl.command','trainctl train algo=ppo section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.episodes=30 output_dir=ppo','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "tags" VALUES('mlflow.source.name','trainctl train','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "tags" VALUES('mlflow.runName','ppo line seed=0','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "tags" VALUES('mlflow.note.content','Trained **ppo** for cruise on **line**, with the train dkz32.

energy_index **6.901**, comfort_index **0.000**, time_error_s **164.61**, trip_time_s **209.89**, optimality_gap_pct **16.57**, safe **1**

**Warning:** the train arrived 164.6 s late. Unless reward.&#42; asks for that, try another seed or a larger algo.patience&#59; compare with algo=mpc.

**Warning:** the run used 17% more energy than the bound. Unless reward.&#42; asks for that, try another seed or a larger algo.patience&#59; compare with algo=mpc.

    trainctl train algo=ppo section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.episodes=30 output_dir=ppo','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "tags" VALUES('trainctl.concerns','off_time,wasteful','425c1bc5f73948a5a77e2fee88c39c88');
INSERT INTO "tags" VALUES('trainctl.folder','{ROOT}/stopped_ston','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "tags" VALUES('trainctl.format_version','2','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "tags" VALUES('trainctl.command','trainctl train algo=ston section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.replay_size=200 algo.batch_size=32 algo.environments=2 algo.episodes=30 output_dir=stopped_ston','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "tags" VALUES('mlflow.source.name','trainctl train','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "tags" VALUES('mlflow.runName','ston line seed=0','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "tags" VALUES('mlflow.note.content','Ran **ston** for cruise on **line**, with the train dkz32.

    trainctl train algo=ston section=file section.path=line.csv ''algo.hidden_units=[8]'' algo.replay_size=200 algo.batch_size=32 algo.environments=2 algo.episodes=30 output_dir=stopped_ston','4a932bdc0da8497ea4064cb42b50212c');
INSERT INTO "tags" VALUES('trainctl.folder','{ROOT}/stopped_ston_sweep','1a721841693c40ff923d89a48e3abe93');
INSERT INTO "tags" VALUES('mlflow.note.content','A sweep over **seed** in 0,1. Its artifacts hold the summary.

    trainctl train -m algo=ston section=file section.path=line.csv ''algo.hidden_units=[4]'' algo.episodes=16 seed=0,1 output_dir=stopped_ston_sweep','1a721841693c40ff923d89a48e3abe93');
INSERT INTO "tags" VALUES('trainctl.command','trainctl train -m algo=ston section=file section.path=line.csv ''algo.hidden_units=[4]'' algo.episodes=16 seed=0,1 output_dir=stopped_ston_sweep','1a721841693c40ff923d89a48e3abe93');
INSERT INTO "tags" VALUES('mlflow.source.name','trainctl sweep','1a721841693c40ff923d89a48e3abe93');
INSERT INTO "tags" VALUES('mlflow.runName','sweep seed (ston)','1a721841693c40ff923d89a48e3abe93');
INSERT INTO "tags" VALUES('trainctl.folder','{ROOT}/stopped_ston_sweep/0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "tags" VALUES('trainctl.format_version','2','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "tags" VALUES('trainctl.command','trainctl train -m algo=ston section=file section.path=line.csv ''algo.hidden_units=[4]'' algo.episodes=16 seed=0,1 output_dir=stopped_ston_sweep','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "tags" VALUES('mlflow.source.name','trainctl train','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "tags" VALUES('mlflow.parentRunId','1a721841693c40ff923d89a48e3abe93','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "tags" VALUES('mlflow.runName','seed=0','6fd93d7f83bc40808ffd438712638d21');
INSERT INTO "tags" VALUES('mlflow.note.content','Ran **ston** for cruise on **line**, with the train dkz32.

    trainctl train -m algo=ston section=file section.path=line.csv ''algo.hidden_units=[4]'' algo.episodes=16 seed=0,1 output_dir=stopped_ston_sweep','6fd93d7f83bc40808ffd438712638d21');
CREATE TABLE "trace_info" ( request_id VARCHAR(50) NOT NULL, experiment_id INTEGER NOT NULL, timestamp_ms BIGINT NOT NULL, execution_time_ms BIGINT, status VARCHAR(50) NOT NULL, client_request_id VARCHAR(50), request_preview VARCHAR(1000), response_preview VARCHAR(1000), db_payload_generation INTEGER DEFAULT '0' NOT NULL, trace_name VARCHAR(4096), session_id VARCHAR(250), input_tokens BIGINT, output_tokens BIGINT, total_tokens BIGINT, cache_read_input_tokens BIGINT, cache_creation_input_tokens BIGINT, cache_creation_input_tokens_above_1hr BIGINT, input_cost FLOAT, output_cost FLOAT, total_cost FLOAT, CONSTRAINT trace_info_pk PRIMARY KEY (request_id), CONSTRAINT fk_trace_info_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE trace_metrics ( request_id VARCHAR(50) NOT NULL, "key" VARCHAR(250) NOT NULL, value FLOAT, CONSTRAINT trace_metrics_pk PRIMARY KEY (request_id, "key"), CONSTRAINT fk_trace_metrics_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_request_metadata" ( "key" VARCHAR(250) NOT NULL, value VARCHAR(8000), request_id VARCHAR(50) NOT NULL, CONSTRAINT trace_request_metadata_pk PRIMARY KEY ("key", request_id), CONSTRAINT fk_trace_request_metadata_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_tags" ( "key" VARCHAR(250) NOT NULL, value VARCHAR(8000), request_id VARCHAR(50) NOT NULL, CONSTRAINT trace_tag_pk PRIMARY KEY ("key", request_id), CONSTRAINT fk_trace_tags_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE webhook_events ( webhook_id VARCHAR(256) NOT NULL, entity VARCHAR(50) NOT NULL, action VARCHAR(50) NOT NULL, CONSTRAINT webhook_event_pk PRIMARY KEY (webhook_id, entity, action), FOREIGN KEY(webhook_id) REFERENCES webhooks (webhook_id) ON DELETE cascade
);
CREATE TABLE "webhooks" ( webhook_id VARCHAR(256) NOT NULL, name VARCHAR(256) NOT NULL, description VARCHAR(1000), url VARCHAR(500) NOT NULL, status VARCHAR(20) DEFAULT 'ACTIVE' NOT NULL, secret VARCHAR(1000), creation_timestamp BIGINT, last_updated_timestamp BIGINT, deleted_timestamp BIGINT, workspace VARCHAR(63) DEFAULT 'default' NOT NULL, CONSTRAINT webhook_pk PRIMARY KEY (webhook_id)
);
CREATE TABLE workspaces ( name VARCHAR(63) NOT NULL, description TEXT, default_artifact_root TEXT, trace_archival_location TEXT, trace_archival_retention VARCHAR(32), CONSTRAINT workspaces_pk PRIMARY KEY (name)
);
INSERT INTO "workspaces" VALUES('default','Default workspace for legacy resources',NULL,NULL,NULL);
CREATE INDEX index_metrics_run_uuid ON metrics (run_uuid);
CREATE INDEX index_latest_metrics_run_uuid ON latest_metrics (run_uuid);
CREATE INDEX index_inputs_input_uuid ON inputs (input_uuid);
CREATE INDEX index_inputs_destination_type_destination_id_source_type ON inputs (destination_type, destination_id, source_type);
CREATE INDEX index_params_run_uuid ON params (run_uuid);
CREATE INDEX index_trace_tags_request_id ON trace_tags (request_id);
CREATE INDEX index_trace_request_metadata_request_id ON trace_request_metadata (request_id);
CREATE INDEX index_tags_run_uuid ON tags (run_uuid);
CREATE INDEX index_datasets_dataset_uuid ON datasets (dataset_uuid);
CREATE INDEX index_datasets_experiment_id_dataset_source_type ON datasets (experiment_id, dataset_source_type);
CREATE INDEX index_logged_model_metrics_model_id ON logged_model_metrics (model_id);
CREATE INDEX index_entity_associations_association_id ON entity_associations (association_id);
CREATE INDEX index_entity_associations_reverse_lookup ON entity_associations (destination_type, destination_id, source_type, source_id);
CREATE INDEX idx_webhook_events_entity ON webhook_events (entity);
CREATE INDEX idx_webhook_events_action ON webhook_events (action);
CREATE INDEX idx_webhook_events_entity_action ON webhook_events (entity, action);
CREATE UNIQUE INDEX index_scorers_experiment_id_scorer_name ON scorers (experiment_id, scorer_name);
CREATE INDEX index_scorer_versions_scorer_id ON scorer_versions (scorer_id);
CREATE INDEX index_evaluation_dataset_tags_dataset_id ON evaluation_dataset_tags (dataset_id);
CREATE INDEX index_evaluation_dataset_records_dataset_id ON evaluation_dataset_records (dataset_id);
CREATE INDEX index_endpoint_model_mappings_endpoint_id ON endpoint_model_mappings (endpoint_id);
CREATE INDEX index_endpoint_model_mappings_model_definition_id ON endpoint_model_mappings (model_definition_id);
CREATE INDEX index_endpoint_tags_endpoint_id ON endpoint_tags (endpoint_id);
CREATE INDEX index_trace_metrics_request_id ON trace_metrics (request_id);
CREATE UNIQUE INDEX unique_endpoint_model_linkage_mapping ON endpoint_model_mappings (endpoint_id, model_definition_id, linkage_type);
CREATE INDEX index_span_metrics_trace_id_span_id ON span_metrics (trace_id, span_id);
CREATE INDEX index_evaluation_datasets_name ON evaluation_datasets (name);
CREATE INDEX index_evaluation_datasets_created_time ON evaluation_datasets (created_time);
CREATE INDEX idx_webhooks_name ON webhooks (name);
CREATE INDEX idx_webhooks_status ON webhooks (status);
CREATE TRIGGER prevent_secrets_aad_mutation
BEFORE UPDATE ON secrets
FOR EACH ROW
WHEN OLD.secret_id != NEW.secret_id OR OLD.secret_name != NEW.secret_name
BEGIN
    SELECT RAISE(ABORT, 'secret_id and secret_name are immutable (used as AAD in encryption)');
END;
CREATE INDEX index_model_definitions_provider ON model_definitions (provider);
CREATE INDEX index_model_definitions_secret_id ON model_definitions (secret_id);
CREATE INDEX index_jobs_name_status_creation_time ON jobs (job_name, workspace, status, creation_time);
CREATE INDEX idx_experiments_workspace ON experiments (workspace);
CREATE INDEX idx_registered_models_workspace ON registered_models (workspace);
CREATE INDEX idx_experiments_workspace_creation_time ON experiments (workspace, creation_time);
CREATE INDEX idx_evaluation_datasets_workspace ON evaluation_datasets (workspace);
CREATE INDEX idx_webhooks_workspace ON webhooks (workspace);
CREATE INDEX idx_secrets_workspace ON secrets (workspace);
CREATE INDEX idx_endpoints_workspace ON endpoints (workspace);
CREATE INDEX idx_model_definitions_workspace ON model_definitions (workspace);
CREATE INDEX idx_budget_policies_workspace ON budget_policies (workspace);
CREATE INDEX index_issues_experiment_id ON issues (experiment_id);
CREATE INDEX index_issues_source_run_id ON issues (source_run_id);
CREATE INDEX index_issues_status ON issues (status);
CREATE INDEX index_metrics_run_uuid_key_step ON metrics (run_uuid, "key", step);
CREATE INDEX idx_guardrails_workspace ON guardrails (workspace);
CREATE INDEX idx_guardrails_scorer ON guardrails (scorer_id, scorer_version);
CREATE INDEX idx_guardrail_configs_endpoint_id ON guardrail_configs (endpoint_id);
CREATE INDEX idx_guardrail_configs_guardrail_id ON guardrail_configs (guardrail_id);
CREATE INDEX idx_model_version_tags_workspace_name_version ON model_version_tags (workspace, name, version);
CREATE INDEX idx_registered_model_tags_workspace_name ON registered_model_tags (workspace, name);
CREATE INDEX index_label_schemas_experiment_id ON label_schemas (experiment_id);
CREATE INDEX index_review_queues_experiment_id ON review_queues (experiment_id);
CREATE INDEX index_review_queue_users_user_id ON review_queue_users (user_id);
CREATE INDEX index_review_queue_items_queue_id_status ON review_queue_items (queue_id, status);
CREATE INDEX index_review_queue_items_item_id ON review_queue_items (item_id);
CREATE INDEX index_review_queue_label_schemas_schema_id ON review_queue_label_schemas (schema_id);
CREATE INDEX idx_mcp_server_versions_latest ON mcp_server_versions (workspace, name, status, version_major DESC, version_minor DESC, version_patch DESC);
CREATE INDEX ix_mcp_access_endpoints_server_name ON mcp_access_endpoints (workspace, server_name);
CREATE INDEX ix_mcp_access_endpoints_version ON mcp_access_endpoints (workspace, server_name, server_version);
CREATE INDEX ix_mcp_access_endpoints_alias ON mcp_access_endpoints (workspace, server_name, server_alias);
CREATE INDEX idx_budget_policies_target_value ON budget_policies (target_value);
CREATE INDEX index_trace_info_experiment_id_timestamp_ms ON trace_info (experiment_id, timestamp_ms);
CREATE INDEX index_trace_info_timestamp_ms_request_id ON trace_info (timestamp_ms, request_id);
CREATE INDEX index_assessments_run_id_created_timestamp ON assessments (run_id, created_timestamp);
CREATE INDEX index_assessments_last_updated_timestamp ON assessments (last_updated_timestamp);
CREATE INDEX index_assessments_trace_id_created_timestamp ON assessments (trace_id, created_timestamp);
CREATE INDEX index_assessments_assessment_type ON assessments (assessment_type);
CREATE INDEX index_spans_experiment_id_type_status ON spans (experiment_id, type, status);
CREATE INDEX index_spans_experiment_id_start_time ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX index_spans_experiment_id_status_type ON spans (experiment_id, status, type);
CREATE INDEX index_spans_experiment_id_duration ON spans (experiment_id, duration_ns);
CREATE INDEX index_trace_info_experiment_id_session_id ON trace_info (experiment_id, session_id);
CREATE INDEX idx_trace_rollups_lookup ON sql_trace_metric_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, trace_status);
CREATE INDEX idx_span_cost_rollups_lookup ON sql_span_cost_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, model_name, model_provider);
CREATE INDEX idx_assessment_rollups_lookup ON sql_assessment_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set);
CREATE INDEX idx_spans_cost_trace_time_cover ON spans (trace_id, start_time_unix_nano);
CREATE INDEX idx_spans_cost_exp_time_cover ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX idx_assessments_exp_trace_ts ON assessments (experiment_id, trace_timestamp_ms);
CREATE INDEX idx_assessments_exp_trace_ts_name ON assessments (experiment_id, trace_timestamp_ms, name);
CREATE INDEX idx_assessments_exp_name_valid ON assessments (experiment_id, name, valid);
CREATE INDEX index_job_locks_job_id ON job_locks (job_id);
CREATE INDEX index_jobs_status_lease_expires_at ON jobs (status, lease_expires_at);
CREATE INDEX ix_skill_versions_latest_lookup ON skill_versions (workspace, organization, name, status, version);
CREATE INDEX ix_skill_versions_digest ON skill_versions (workspace, organization, name, digest);
CREATE INDEX index_issues_experiment_last_seen ON issues (experiment_id, last_seen_timestamp);
CREATE INDEX index_issues_experiment_updated ON issues (experiment_id, last_updated_timestamp);
CREATE INDEX index_issue_categories_hash ON issue_categories (category_hash);
COMMIT;
