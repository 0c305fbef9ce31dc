// The view models of the Cases view, wired together. GUI thread.
#pragma once

#include "ui/cases/case_browser.hpp"
#include "ui/cases/case_preview.hpp"
#include "ui/cases/case_transfers.hpp"
#include "ui/cases/drive_summary.hpp"
#include "ui/cases/folder_watch.hpp"
#include "ui/cases/inbox.hpp"

namespace centipede::ui {

class Cases : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(centipede::ui::DriveUser* user READ user CONSTANT)
    Q_PROPERTY(centipede::ui::CaseBrowser* browser READ browser CONSTANT)
    Q_PROPERTY(centipede::ui::CaseTransfers* transfers READ transfers CONSTANT)
    Q_PROPERTY(centipede::ui::CasePreview* preview READ preview CONSTANT)
    Q_PROPERTY(centipede::ui::Inbox* inbox READ inbox CONSTANT)
    Q_PROPERTY(centipede::ui::FolderWatch* watch READ watch CONSTANT)
    Q_PROPERTY(centipede::ui::DriveSummary* summary READ summary CONSTANT)

public:
    Cases(Session& session, Drill& drill) : user_(session), summary_(session, drill) {
        connect(&transfers_, &CaseTransfers::ended, &browser_, &CaseBrowser::refresh);
    }

    DriveUser* user() { return &user_; }
    CaseBrowser* browser() { return &browser_; }
    CaseTransfers* transfers() { return &transfers_; }
    CasePreview* preview() { return &preview_; }
    Inbox* inbox() { return &inbox_; }
    FolderWatch* watch() { return &watch_; }
    DriveSummary* summary() { return &summary_; }

private:
    DriveUser user_;
    CaseBrowser browser_{user_};
    CaseTransfers transfers_{user_};
    CasePreview preview_{user_};
    Inbox inbox_{user_};
    FolderWatch watch_{user_};
    DriveSummary summary_;
};

} // namespace centipede::ui
