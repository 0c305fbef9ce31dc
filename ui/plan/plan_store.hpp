// Keeps the open plan on disk. Every change goes to a draft in the console's own folder, so closing
// loses nothing and asks nothing; the operator's own file changes only when they save. GUI thread.
#pragma once

#include "core/planning/replanning.hpp"
#include "ui/session.hpp"

namespace centipede::ui {

class PlanStore : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The plan editor has it")
    /// Empty until it has been saved.
    Q_PROPERTY(QUrl file READ file NOTIFY changed)
    /// It has changes that are only in its draft.
    Q_PROPERTY(bool unsaved READ isUnsaved NOTIFY changed)
    /// Each has path and title.
    Q_PROPERTY(QVariantList recent READ recent NOTIFY changed)

public:
    explicit PlanStore(Session& session);
    PlanStore(const PlanStore&) = delete;
    PlanStore& operator=(const PlanStore&) = delete;
    ~PlanStore() override;

    /// `from` is empty for a new plan.
    void begin(const Path& from);
    /// Call after each change to the session's plan. While it has no schedule, `earlier` is the one
    /// that it will start from.
    void keep(std::shared_ptr<const EarlierPlan> earlier = nullptr);
    void end();

    Q_INVOKABLE void saveTo(const QUrl& url);
    /// A file in the user's documents, named for the site.
    Q_INVOKABLE [[nodiscard]] QUrl suggestFile(const QString& suffix) const;

    [[nodiscard]] QUrl file() const;
    [[nodiscard]] bool isUnsaved() const { return unsaved_; }
    [[nodiscard]] QVariantList recent() const;
    /// What a command would call it.
    [[nodiscard]] QString fileName() const;

Q_SIGNALS:
    void changed();

private:
    struct Content {
        std::shared_ptr<const SiteConfig> config;
        std::shared_ptr<const Plan> plan;
        std::shared_ptr<const EarlierPlan> earlier;

        [[nodiscard]] Status writeTo(const Path& path) const;
    };

    [[nodiscard]] Path draftFolder() const { return session_.dataFolder() / "plans"; }
    void writeDraft();
    static void remember(const Path& path);

    Session& session_;
    Path file_;
    Path draft_;
    bool unsaved_ = false;
    std::shared_ptr<const EarlierPlan> earlier_;
    std::optional<Content> waiting_;
    QTimer pause_;
    Worker writer_;
};

} // namespace centipede::ui
