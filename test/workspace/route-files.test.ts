import { test } from 'vitest';
import { DEFAULTS } from '../../server/src/workspace/configuration';
import { environmentOf } from '../../server/src/workspace/frameworks';
import { check } from '../support/check';
import { folderWith } from '../support/folders';

const YAML = String.raw`
blog_show:
    path: /blog/{id}/{slug}  # a post
    controller: App\Controller\BlogController::show
    requirements:
        id: '\d+'

blog_file:
    path:     /files/{name}/{rest}
    defaults: { _controller: "AppBundle:Blog:file", name: a }
    requirements: { rest: ".+", other: \w+ }
`;
const XML = String.raw`<routes>
  <route id="tag" path="/tags/{tag}" controller="App\Controller\Tags"><requirement key="tag">[a-z]+</requirement></route>
</routes>`;

test('routes in YAML and XML say which methods are actions, and what they get', () => {
  const files = { 'symfony.lock': '{}', 'config/routes/blog.yaml': YAML, 'src/Resources/config/routing.xml': XML };
  const { frameworks, routes } = environmentOf(folderWith(files), DEFAULTS, new Map());
  check(
    String.raw`namespace App\Controller;
class BlogController {
  public function show($id, $slug, $other = '') {
    echo $id, $other;
    echo $slug; #! XSS
  }
  public function fileAction($name, $rest) {
    readfile("/srv/$name.txt");
    readfile("/srv/$rest"); #! PathTraversal
  }
  public function helperAction($text) { echo $text; }
}
class Tags {
  public function __invoke($tag) {
    echo $tag;
    $tag(); #! RCE
  }
}
`,
    { frameworks, routes },
  );
});
