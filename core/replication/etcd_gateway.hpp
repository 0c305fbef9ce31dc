// JSON over TLS to whichever of etcd's members answers. Any thread. Only this folder's source files
// include this.
#pragma once

#include "core/base/time.hpp"
#include "core/net/transport.hpp"

#include <nlohmann/json_fwd.hpp>

#include <map>
#include <mutex>
#include <vector>

namespace httplib {
class SSLClient;
}

namespace centipede {

class EtcdGateway {
public:
    /// etcd chooses a new leader of its own well within this.
    static constexpr Duration patience = 2500ms;

    EtcdGateway(Credentials credentials, std::vector<Endpoint> members);
    EtcdGateway(const EtcdGateway&) = delete;
    EtcdGateway& operator=(const EtcdGateway&) = delete;
    ~EtcdGateway();

    void setMembers(std::vector<Endpoint> members);
    /// It tries one member after another, so the request must be harmless to repeat.
    Result<nlohmann::json> ask(const std::string& path, const nlohmann::json& request);
    /// Refused if any other member would say the same.
    Result<nlohmann::json> askOne(const Endpoint& member, const std::string& path,
                                  const std::string& body);

private:
    std::unique_ptr<httplib::SSLClient> takeLine(const Endpoint& member);

    Credentials credentials_;
    std::mutex mutex_;
    /// The one that last answered is first.
    std::vector<Endpoint> members_;
    std::multimap<Endpoint, std::unique_ptr<httplib::SSLClient>> idle_;
};

} // namespace centipede
