# Sourced by each case's scaffold: the example project as a repository on a feature branch.
cp -R "$(dirname "${BASH_SOURCE[0]}")/../examples/rate-limiter/." .
git init -q -b feat/rate-limit
git config user.name Dev
git config user.email dev@example.com
git add -A
git commit -qm 'chore: start the project'
