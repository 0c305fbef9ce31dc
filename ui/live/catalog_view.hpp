// What the console shows of a live site's coordinators and of its catalog's replicas. GUI thread.
#pragma once

#include "ui/drill.hpp"
#include "ui/selection.hpp"

namespace centipede::ui {

class CatalogView : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(int wanted MEMBER wanted_ NOTIFY changed)
    Q_PROPERTY(QString summary MEMBER summary_ NOTIFY changed)
    Q_PROPERTY(QString problem MEMBER problem_ NOTIFY changed)
    /// Each has id, state, available and node.
    Q_PROPERTY(QVariantList replicas MEMBER replicas_ NOTIFY listsChanged)
    /// The same, without the node.
    Q_PROPERTY(QVariantList coordinators MEMBER coordinators_ NOTIFY listsChanged)
    /// The selected node may run a replica.
    Q_PROPERTY(bool eligible MEMBER eligible_ NOTIFY changed)
    /// What the drill does to the replicas; empty if there are none.
    Q_PROPERTY(QString forecast MEMBER forecast_ NOTIFY changed)
    Q_PROPERTY(bool threatened MEMBER threatened_ NOTIFY changed)

public:
    CatalogView(Session& session, Selection& selection, Drill& drill);

Q_SIGNALS:
    void changed();
    void listsChanged();

private:
    void refresh();
    void predict(const proto::Overview& overview);

    Session& session_;
    Selection& selection_;
    Drill& drill_;
    int wanted_ = 0;
    QString summary_;
    QString problem_;
    QVariantList replicas_;
    QVariantList coordinators_;
    bool eligible_ = false;
    QString forecast_;
    bool threatened_ = false;
};

} // namespace centipede::ui
