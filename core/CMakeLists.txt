# The storage engine. No Qt.

set(generated ${PROJECT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated})

set(schemas catalog control drive evidence part relay store wire)
list(TRANSFORM schemas REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/proto/\\0.proto" OUTPUT_VARIABLE protos)
list(TRANSFORM schemas REPLACE ".+" "${generated}/core/proto/\\0.pb.cc" OUTPUT_VARIABLE sources)
list(TRANSFORM schemas REPLACE ".+" "${generated}/core/proto/\\0.pb.h" OUTPUT_VARIABLE headers)
add_custom_command(OUTPUT ${sources} ${headers}
    COMMAND protobuf::protoc --proto_path=${PROJECT_SOURCE_DIR} --cpp_out=${generated} ${protos}
    DEPENDS ${protos}
    VERBATIM)
add_library(centipede_proto STATIC ${sources} ${headers})
target_include_directories(centipede_proto SYSTEM PUBLIC $<BUILD_INTERFACE:${generated}>)
target_link_libraries(centipede_proto PUBLIC protobuf::libprotobuf-lite)

set(changsha ${PROJECT_SOURCE_DIR}/resources/samples/changsha.csv)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${changsha})
file(READ ${changsha} CHANGSHA_CSV)
configure_file(samples/changsha_csv.hpp.in ${generated}/core/samples/changsha_csv.hpp @ONLY)

set(SCENARIOS "")
foreach(key IN ITEMS two-strikes flood blackout bad-hardware rush-hour cut-off total-loss decapitation)
    set(scenario ${PROJECT_SOURCE_DIR}/resources/scenarios/${key}.toml)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scenario})
    file(READ ${scenario} text)
    string(APPEND SCENARIOS "{\"${key}\", R\"toml(${text})toml\"},\n")
endforeach()
configure_file(stress/shipped.hpp.in ${generated}/core/stress/shipped.hpp @ONLY)

add_library(centipede_core STATIC
    analysis/code_trade.cpp
    analysis/ground.cpp
    analysis/heat_map.cpp
    analysis/losses.cpp
    analysis/rehearsal.cpp
    analysis/storage_node.cpp
    analysis/survival.cpp
    analysis/trade.cpp
    analysis/weakest_pair.cpp
    archive/archive_service.cpp
    archive/archive_store.cpp
    archive/archive_store_answers.cpp
    archive/borrower.cpp
    archive/gleaner.cpp
    archive/item_file.cpp
    archive/sealed_alerts.cpp
    archive/settings.cpp
    archive/transfers.cpp
    base/address.cpp
    base/child_process.cpp
    base/files.cpp
    base/log.cpp
    base/parallel.cpp
    base/text.cpp
    base/time_text.cpp
    cabinet/cabinet.cpp
    cabinet/drawers.cpp
    cabinet/key_service.cpp
    cabinet/mailbox.cpp
    cabinet/share_mender.cpp
    cabinet/shelving.cpp
    coding/code.cpp
    coding/loss_rule.cpp
    coding/pieces.cpp
    coding/reed_solomon.cpp
    coordinator/archive_commands.cpp
    coordinator/archive_needs.cpp
    coordinator/archivist.cpp
    coordinator/assignments.cpp
    coordinator/audit_trail.cpp
    coordinator/circle_keeper.cpp
    coordinator/coordinator.cpp
    coordinator/desk.cpp
    coordinator/desk_changes.cpp
    coordinator/dock.cpp
    coordinator/fenced_catalog.cpp
    coordinator/filing/clerk.cpp
    coordinator/filing/drawer_keeper.cpp
    coordinator/filing/filing_desk.cpp
    coordinator/filing/key_circle.cpp
    coordinator/filing/ledger.cpp
    coordinator/filing/placing.cpp
    coordinator/filing/reconciler.cpp
    coordinator/filing/tree.cpp
    coordinator/guards.cpp
    coordinator/intake.cpp
    coordinator/neighbourhoods.cpp
    coordinator/overview.cpp
    coordinator/prober.cpp
    coordinator/protection.cpp
    coordinator/recovery.cpp
    coordinator/registrar.cpp
    coordinator/replica_choice.cpp
    coordinator/replica_commands.cpp
    coordinator/replica_keeper.cpp
    coordinator/replica_keeper_changes.cpp
    coordinator/roster.cpp
    coordinator/scheduler.cpp
    coordinator/sqlite_catalog.cpp
    coordinator/summoner.cpp
    coordinator/watch.cpp
    crypto/certificate.cpp
    crypto/deterministic.cpp
    crypto/key_files.cpp
    crypto/keys.cpp
    crypto/primitives.cpp
    crypto/ristretto.cpp
    crypto/sharing.cpp
    crypto/voprf.cpp
    drive/blocks.cpp
    drive/census.cpp
    drive/client.cpp
    drive/dedup.cpp
    drive/docket.cpp
    drive/get.cpp
    drive/key_finder.cpp
    drive/local_files.cpp
    drive/node_lines.cpp
    drive/paths.cpp
    drive/persona.cpp
    drive/put.cpp
    drive/upload.cpp
    drive/watched_folders.cpp
    emulation/camera_videos.cpp
    emulation/drill.cpp
    emulation/emulated_coordinator.cpp
    emulation/emulated_node.cpp
    emulation/emulated_replica.cpp
    emulation/emulated_site.cpp
    emulation/faults.cpp
    emulation/link.cpp
    emulation/site_host.cpp
    emulation/site_host_faults.cpp
    emulation/site_host_replicas.cpp
    evidence/custody.cpp
    evidence/export.cpp
    evidence/frame_match.cpp
    evidence/manifest.cpp
    evidence/proof_file.cpp
    evidence/stretch_check.cpp
    evidence/verification.cpp
    fleet/camera_list.cpp
    fleet/cell_text.cpp
    fleet/csv.cpp
    fleet/details.cpp
    fleet/encoding.cpp
    fleet/fleet.cpp
    fleet/header_words.cpp
    fleet/layout.cpp
    geo/covering.cpp
    geo/geo.cpp
    geo/pair_covering.cpp
    healing/circle.cpp
    healing/combiner.cpp
    healing/line_pool.cpp
    healing/mender.cpp
    healing/rebuild.cpp
    healing/stock.cpp
    live/archived_alerts.cpp
    live/audit.cpp
    live/backup.cpp
    live/client.cpp
    live/coordinator_host.cpp
    live/joining.cpp
    live/live_folder.cpp
    live/metrics.cpp
    live/node_config.cpp
    live/node_folder.cpp
    live/node_host.cpp
    live/power_supply.cpp
    live/pulse.cpp
    live/recovery_kit.cpp
    live/repair.cpp
    live/replica_runner.cpp
    live/replicas.cpp
    live/seat.cpp
    live/seated_coordinator.cpp
    live/services.cpp
    live/site_picture.cpp
    live/trial.cpp
    live/webhook.cpp
    live/wording.cpp
    media/clip_player.cpp
    media/ffmpeg.cpp
    media/frame_digest.cpp
    media/h264_encoder.cpp
    media/mp4_writer.cpp
    media/picture_setup.cpp
    media/retimer.cpp
    media/stream_input.cpp
    media/video_decoder.cpp
    media/video_file.cpp
    net/channel.cpp
    net/requester.cpp
    net/runtime.cpp
    net/segments.cpp
    net/server.cpp
    net/tls_context.cpp
    net/tls_session.cpp
    net/tls_stream.cpp
    net/tls_transport.cpp
    net/transport.cpp
    node/coordinator_link.cpp
    node/detour.cpp
    node/file_source.cpp
    node/holder_link.cpp
    node/holder_service.cpp
    node/kept_assignment.cpp
    node/leader_search.cpp
    node/link_meter.cpp
    node/messages.cpp
    node/node.cpp
    node/recorder.cpp
    node/recording.cpp
    node/reporting.cpp
    node/shipper.cpp
    node/site_clock.cpp
    node/sounder.cpp
    node/stream_source.cpp
    node/test_bench.cpp
    part/messages.cpp
    part/part.cpp
    part/sealing.cpp
    planning/adaptive.cpp
    planning/attack.cpp
    planning/attack_tally.cpp
    planning/capacity.cpp
    planning/circle_search.cpp
    planning/circles.cpp
    planning/clustering.cpp
    planning/draft.cpp
    planning/equipment.cpp
    planning/feasibility.cpp
    planning/limits.cpp
    planning/moves.cpp
    planning/pair_search.cpp
    planning/planner.cpp
    planning/provision.cpp
    planning/radius_search.cpp
    planning/replanning.cpp
    planning/safety.cpp
    planning/schedule.cpp
    planning/strategies.cpp
    post/letter.cpp
    post/letter_box.cpp
    post/post.cpp
    post/post_collecting.cpp
    post/post_sending.cpp
    reader/clipper.cpp
    reader/file_sink.cpp
    reader/footage.cpp
    reader/locator.cpp
    reader/reader.cpp
    reader/reel.cpp
    reader/retrieval.cpp
    reader/run_fetcher.cpp
    reader/run_map.cpp
    reader/timeline.cpp
    reader/timeline_reader.cpp
    reader/verifier.cpp
    relay/bundle.cpp
    relay/carried_store.cpp
    relay/contact.cpp
    relay/copy_learner.cpp
    relay/courier.cpp
    relay/courier_answers.cpp
    relay/courier_asking.cpp
    relay/shelters.cpp
    relay/ways.cpp
    replication/election.cpp
    replication/etcd.cpp
    replication/etcd_gateway.cpp
    replication/vault.cpp
    report/advice.cpp
    report/chart.cpp
    report/charts.cpp
    report/data_files.cpp
    report/drill.cpp
    report/drill_report.cpp
    report/plain_text.cpp
    samples/canvas.cpp
    samples/caption.cpp
    samples/samples.cpp
    samples/street.cpp
    samples/street_scene.cpp
    samples/town.cpp
    simulation/fake_network.cpp
    simulation/memory_disk.cpp
    site/plan_file.cpp
    site/site_config.cpp
    site/site_folder.cpp
    store/disk.cpp
    store/held_run.cpp
    store/index_file.cpp
    store/keyed_log.cpp
    store/record_file.cpp
    store/record_log.cpp
    store/shard_store.cpp
    store/shard_store_index.cpp
    store/shard_store_sketch.cpp
    store/shard_store_upkeep.cpp
    store/spool.cpp
    stress/demand.cpp
    stress/ground.cpp
    stress/harms.cpp
    stress/load.cpp
    stress/outcome.cpp
    stress/places.cpp
    stress/read_back.cpp
    stress/runner.cpp
    stress/scenario.cpp
    stress/scenario_file.cpp
    stress/write_up.cpp
)
add_library(Centipede::core ALIAS centipede_core)
centipede_unity(centipede_core)
set_source_files_properties(net/segments.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
centipede_warnings(centipede_core)
target_include_directories(centipede_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(centipede_core PUBLIC cxx_std_23)
# installers/cmake/CentipedeConfig.cmake finds these again for a program outside the tree.
target_link_libraries(centipede_core
    PUBLIC fmt::fmt Threads::Threads
    PRIVATE centipede_proto OpenSSL::SSL SQLite::SQLite3 spdlog::spdlog PkgConfig::Isal
            PkgConfig::Geographic PkgConfig::Ffmpeg PkgConfig::Uchardet PkgConfig::Gfshare
            PkgConfig::Httplib PkgConfig::Sodium tomlplusplus::tomlplusplus
            $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

if(CENTIPEDE_NODE_ONLY)
    return()
endif()

# The papers' experiments. It stands apart so that no node ever links the broken cipher in it.
add_library(centipede_study STATIC
    study/adaptive_study.cpp
    study/archive_study.cpp
    study/clec_bench.cpp
    study/clec_study.cpp
    study/dedup_study.cpp
    study/field_test.cpp
    study/matrix_cipher.cpp
    study/relay_bench.cpp
    study/relay_study.cpp
    study/simulation.cpp
    study/study.cpp
)
target_link_libraries(centipede_study PUBLIC centipede_core
    PRIVATE centipede_proto Eigen3::Eigen OpenSSL::Crypto)
# Eigen takes long to optimise, and the heavy sums are the core's.
target_compile_options(centipede_study PRIVATE -O1)
centipede_unity(centipede_study)
centipede_warnings(centipede_study)
