# The reports, which the command line writes too, and the console's view models and QML.

add_library(centipede_report STATIC
    report/chart_painter.cpp
    report/html_writer.cpp
    report/map_picture.cpp
    report/pdf_writer.cpp
    report/print_style.cpp
    report/report_file.cpp
    report/text_box.cpp
)
qt_add_resources(centipede_report reports PREFIX / BASE ../resources FILES ../resources/reports/report.css)
target_link_libraries(centipede_report PUBLIC centipede_core PRIVATE centipede_gis centipede_maps centipede_proto)
centipede_unity(centipede_report)
centipede_warnings(centipede_report)

set_source_files_properties(qml/Icons.qml qml/Theme.qml PROPERTIES QT_QML_SINGLETON_TYPE TRUE)

centipede_qml_module(centipede_ui
    URI Centipede.Console
    DEPENDENCIES QtQuick QtPositioning Centipede.Maps
    SOURCES
        base_maps.cpp base_maps.hpp
        camera_filter.cpp camera_filter.hpp
        camera_model.cpp camera_model.hpp
        camera_order.cpp camera_order.hpp
        camera_table.cpp camera_table.hpp
        cases/case_browser.cpp cases/case_browser.hpp
        cases/case_preview.cpp cases/case_preview.hpp
        cases/case_transfers.cpp cases/case_transfers.hpp
        cases/cases.hpp
        cases/clips.cpp cases/clips.hpp
        cases/drive_line.hpp
        cases/drive_summary.cpp cases/drive_summary.hpp
        cases/drive_user.cpp cases/drive_user.hpp
        cases/entry_rows.cpp cases/entry_rows.hpp
        cases/folder_watch.cpp cases/folder_watch.hpp
        cases/glance.cpp cases/glance.hpp
        cases/inbox.cpp cases/inbox.hpp
        cases/scratch.hpp
        chart_view.cpp chart_view.hpp
        circles.cpp circles.hpp
        clerk.hpp
        drill.cpp drill.hpp
        emulated_backend.cpp
        evidence/audit_log.cpp evidence/audit_log.hpp
        evidence/export_queue.cpp evidence/export_queue.hpp
        evidence/verifier.cpp evidence/verifier.hpp
        file_chooser.cpp file_chooser.hpp
        footage/feed.cpp footage/feed.hpp
        footage/feed_timeline.cpp
        footage/incident.cpp footage/incident.hpp
        footage/review.cpp footage/review.hpp
        footage/thumbnail.cpp footage/thumbnail.hpp
        footage/time_window.cpp footage/time_window.hpp
        footage/timeline_lane.cpp footage/timeline_lane.hpp
        importer.cpp importer.hpp
        job.cpp job.hpp
        live/archive_view.cpp live/archive_view.hpp
        live/catalog_view.cpp live/catalog_view.hpp
        live/link_map.cpp live/link_map.hpp
        live/live_backend.cpp live/live_backend.hpp
        live/live_desk.cpp live/live_desk.hpp
        live/live_state.hpp
        live/live_view.cpp live/live_view.hpp
        overview.cpp overview.hpp
        picture_source.hpp
        plan/advisor.cpp plan/advisor.hpp
        plan/code_choices.cpp plan/code_choices.hpp
        plan/curves.cpp plan/curves.hpp
        plan/heat.cpp plan/heat.hpp
        plan/plan_editor.cpp plan/plan_editor.hpp
        plan/plan_edits.cpp plan/plan_edits.hpp
        plan/plan_figures.cpp plan/plan_figures.hpp
        plan/plan_store.cpp plan/plan_store.hpp
        plan/reporter.cpp plan/reporter.hpp
        plan/saved_drills.cpp plan/saved_drills.hpp
        plan/schedule_table.cpp plan/schedule_table.hpp
        player.cpp player.hpp
        saver.cpp saver.hpp
        selection.cpp selection.hpp
        session.cpp session.hpp
        site_backend.cpp site_backend.hpp
        site_view.cpp site_view.hpp
        sorted_cameras.cpp sorted_cameras.hpp
        stress/scenario_editor.cpp stress/scenario_editor.hpp
        stress/stress_run.cpp stress/stress_run.hpp
        video_surface.cpp video_surface.hpp
        wording.cpp wording.hpp
        worker.hpp
        workspace.cpp workspace.hpp
    QML
        qml/Icons.qml
        qml/Main.qml
        qml/Theme.qml
        qml/cases/AccessForm.qml
        qml/cases/CaseCommands.qml
        qml/cases/CaseDetails.qml
        qml/cases/CaseGrip.qml
        qml/cases/CaseList.qml
        qml/cases/CaseMenu.qml
        qml/cases/CasePicture.qml
        qml/cases/CaseStorage.qml
        qml/cases/CasesView.qml
        qml/cases/LetterForm.qml
        qml/cases/Messages.qml
        qml/controls/Banner.qml
        qml/controls/CameraRow.qml
        qml/controls/Card.qml
        qml/controls/Choice.qml
        qml/controls/Copy.qml
        qml/controls/Entry.qml
        qml/controls/Facts.qml
        qml/controls/Figure.qml
        qml/controls/FigureRow.qml
        qml/controls/Fingerprint.qml
        qml/controls/FocusRing.qml
        qml/controls/Form.qml
        qml/controls/Glyph.qml
        qml/controls/Hint.qml
        qml/controls/JobProgress.qml
        qml/controls/LineChart.qml
        qml/controls/Meter.qml
        qml/controls/Note.qml
        qml/controls/Pending.qml
        qml/controls/Picker.qml
        qml/controls/Pill.qml
        qml/controls/PushButton.qml
        qml/controls/ScrollPanel.qml
        qml/controls/Scroller.qml
        qml/controls/SearchEntry.qml
        qml/controls/Section.qml
        qml/controls/Setting.qml
        qml/controls/SortedTable.qml
        qml/controls/Tab.qml
        qml/controls/Tick.qml
        qml/controls/Track.qml
        qml/evidence/AuditPage.qml
        qml/evidence/EvidenceCommands.qml
        qml/evidence/EvidenceView.qml
        qml/evidence/ExportList.qml
        qml/evidence/VerifyPage.qml
        qml/footage/Deck.qml
        qml/footage/FootageCommands.qml
        qml/footage/FootagePanel.qml
        qml/footage/IncidentPanel.qml
        qml/footage/Timelines.qml
        qml/footage/VideoWall.qml
        qml/live/AlertList.qml
        qml/live/Archives.qml
        qml/live/Carriers.qml
        qml/live/Coordination.qml
        qml/live/Gantt.qml
        qml/live/Member.qml
        qml/live/TransfersPane.qml
        qml/live/Invitation.qml
        qml/live/LiveCamera.qml
        qml/live/LiveCommands.qml
        qml/live/LivePanel.qml
        qml/live/People.qml
        qml/live/Protection.qml
        qml/live/RoleChoice.qml
        qml/live/SiteForms.qml
        qml/panels/CameraFields.qml
        qml/panels/CameraList.qml
        qml/panels/CameraPanel.qml
        qml/panels/ChartPane.qml
        qml/panels/CodesPane.qml
        qml/panels/DrillPanel.qml
        qml/panels/ImportPanel.qml
        qml/panels/Inspector.qml
        qml/panels/LinkSettings.qml
        qml/panels/OverviewPanel.qml
        qml/panels/PlanPanel.qml
        qml/panels/PlanSettings.qml
        qml/panels/SavedDrillList.qml
        qml/panels/SitePanel.qml
        qml/panels/VideoChoice.qml
        qml/panels/VideoPane.qml
        qml/stress/ScenarioPanel.qml
        qml/stress/StepTrack.qml
        qml/stress/StressCommands.qml
        qml/stress/StressView.qml
        qml/stress/VerdictPanel.qml
        qml/window/AttackCommands.qml
        qml/window/BaseMapMenu.qml
        qml/window/Commands.qml
        qml/window/DrillBar.qml
        qml/window/FileMenu.qml
        qml/window/ImportView.qml
        qml/window/Legend.qml
        qml/window/LowerPane.qml
        qml/window/MainMenu.qml
        qml/window/MapArea.qml
        qml/window/MenuEntry.qml
        qml/window/Message.qml
        qml/window/Notice.qml
        qml/window/PlainMenu.qml
        qml/window/PlanBar.qml
        qml/window/PlanCommands.qml
        qml/window/Rail.qml
        qml/window/Safety.qml
        qml/window/StartView.qml
        qml/window/StatusStrip.qml
)
# The generated type registrations include each header by its bare name.
target_include_directories(centipede_ui PRIVATE cases evidence footage live plan stress)
qt_add_resources(centipede_ui icons PREFIX / BASE ../resources FILES ../resources/icons/centipede.svg)
target_link_libraries(centipede_ui PUBLIC
    centipede_gis centipede_maps centipede_proto centipede_report centipede_study Qt6::Widgets)

# What a program links to show the console.
add_library(centipede_console_qml INTERFACE)
target_link_libraries(centipede_console_qml INTERFACE
    centipede_ui centipede_uiplugin centipede_mapsplugin)
